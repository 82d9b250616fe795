// The 43 tasks of the Myth benchmark (Osera and Zdancewic, PLDI 2015), restated with their data types
// and helpers. The body of each `it` is what is meant; the measure takes it out.
enum Bool { case T, F }
enum Nat { case Z; case S(pred: Nat) }
enum Nats { case Done; case Cons(head: Nat, tail: Nats) }
enum Bools { case End; case More(head: Bool, tail: Bools) }
enum Rows { case NoRow; case Row(head: Nats, tail: Rows) }
enum Maybe { case Absent; case Present(value: Nat) }
enum Cmp { case LT, EQ, GT }
enum NatTree { case Leaf; case Node(left: NatTree, value: Nat, right: NatTree) }
enum BoolTree { case Tip; case Fork(left: BoolTree, value: Bool, right: BoolTree) }
import Bool.*, Nat.*, Nats.*, Bools.*, Rows.*, Maybe.*, Cmp.*, NatTree.*, BoolTree.*

trait Add { def add(m: Nat, n: Nat): Nat = m match { case Z => n; case S(k) => S(add(k, n)) } }
trait Append { def append(xs: Nats, ys: Nats): Nats = xs match { case Done => ys; case Cons(h, t) => Cons(h, append(t, ys)) } }
trait AppendBools { def append(xs: Bools, ys: Bools): Bools = xs match { case End => ys; case More(h, t) => More(h, append(t, ys)) } }
trait Snoc { def snoc(xs: Nats, n: Nat): Nats = xs match { case Done => Cons(n, Done); case Cons(h, t) => Cons(h, snoc(t, n)) } }
trait Compare { def compare(m: Nat, n: Nat): Cmp = (m, n) match { case (Z, Z) => EQ; case (Z, _) => LT; case (_, Z) => GT; case (S(a), S(b)) => compare(a, b) } }
trait Insert extends Compare { def insert(xs: Nats, n: Nat): Nats = xs match { case Done => Cons(n, Done); case Cons(h, t) => compare(h, n) match { case LT => Cons(h, insert(t, n)); case EQ => xs; case GT => Cons(n, xs) } } }
trait Mapping { def map(xs: Nats, f: Nat => Nat): Nats = xs match { case Done => Done; case Cons(h, t) => Cons(f(h), map(t, f)) } }
trait Fold { def fold[B](xs: Nats, start: B)(f: (B, Nat) => B): B = xs match { case Done => start; case Cons(h, t) => fold(t, f(start, h))(f) } }
object Passed extends Add {
  def isEven(n: Nat): Bool = n match { case Z => T; case S(Z) => F; case S(S(k)) => isEven(k) }
  def isNonzero(n: Nat): Bool = if n == Z then F else T
  def half(n: Nat): Nat = n match { case S(S(k)) => S(half(k)); case _ => Z }
  def countOdd(count: Nat, n: Nat): Nat = if isEven(n) == T then count else S(count)
}

object bool_band { def it(p: Bool, q: Bool): Bool = if p == T then q else F }
object bool_bor { def it(p: Bool, q: Bool): Bool = if p == T then T else q }
object bool_impl { def it(p: Bool, q: Bool): Bool = if p == T then q else T }
object bool_neg { def it(p: Bool): Bool = if p == T then F else T }
object bool_xor { def it(p: Bool, q: Bool): Bool = if p == q then F else T }
object list_append { def it(xs: Nats, ys: Nats): Nats = xs match { case Done => ys; case Cons(h, t) => Cons(h, it(t, ys)) } }
object list_compress extends Compare { def it(xs: Nats): Nats = xs match { case Cons(a, t @ Cons(b, _)) => if a == b then it(t) else Cons(a, it(t)); case _ => xs } }
object list_concat extends Append { def it(rows: Rows): Nats = rows match { case NoRow => Done; case Row(h, t) => append(h, it(t)) } }
object list_drop { def it(xs: Nats, n: Nat): Nats = (xs, n) match { case (Cons(_, t), S(k)) => it(t, k); case _ => xs } }
object list_even_parity { def it(bits: Bools): Bool = bits match { case End => T; case More(h, t) => if h == it(t) then F else T } }
object list_filter { def it(p: Nat => Bool, xs: Nats): Nats = xs match { case Done => Done; case Cons(h, t) => if p(h) == T then Cons(h, it(p, t)) else it(p, t) } }
object list_fold { def it(f: (Nat, Nat) => Nat, start: Nat, xs: Nats): Nat = xs match { case Done => start; case Cons(h, t) => it(f, f(start, h), t) } }
object list_hd { def it(xs: Nats): Nat = xs match { case Done => Z; case Cons(h, _) => h } }
object list_inc extends Mapping { def it(xs: Nats): Nats = map(xs, n => S(n)) }
object list_last { def it(xs: Nats): Maybe = xs match { case Done => Absent; case Cons(h, Done) => Present(h); case Cons(_, t) => it(t) } }
object list_length { def it(xs: Nats): Nat = xs match { case Done => Z; case Cons(_, t) => S(it(t)) } }
object list_map { def it(f: Nat => Nat, xs: Nats): Nats = xs match { case Done => Done; case Cons(h, t) => Cons(f(h), it(f, t)) } }
object list_nth { def it(xs: Nats, n: Nat): Nat = (xs, n) match { case (Done, _) => Z; case (Cons(h, _), Z) => h; case (Cons(_, t), S(k)) => it(t, k) } }
object list_pairwise_swap { def it(xs: Nats): Nats = xs match { case Cons(a, Cons(b, t)) if t == Done || it(t) != Done => Cons(b, Cons(a, it(t))); case _ => Done } }
object list_rev_append extends Append { def it(xs: Nats): Nats = xs match { case Done => Done; case Cons(h, t) => append(it(t), Cons(h, Done)) } }
object list_rev_fold extends Fold with Snoc { def it(xs: Nats): Nats = fold(xs, Done: Nats)((rest, n) => Cons(n, rest)) }
object list_rev_snoc extends Snoc { def it(xs: Nats): Nats = xs match { case Done => Done; case Cons(h, t) => snoc(it(t), h) } }
object list_rev_tailcall { def it(xs: Nats, acc: Nats): Nats = xs match { case Done => acc; case Cons(h, t) => it(t, Cons(h, acc)) } }
object list_snoc { def it(xs: Nats, n: Nat): Nats = xs match { case Done => Cons(n, Done); case Cons(h, t) => Cons(h, it(t, n)) } }
object list_sort_sorted_insert extends Insert { def it(xs: Nats): Nats = xs match { case Done => Done; case Cons(h, t) => insert(it(t), h) } }
object list_sorted_insert extends Compare { def it(xs: Nats, n: Nat): Nats = xs match { case Done => Cons(n, Done); case Cons(h, t) => compare(h, n) match { case LT => Cons(h, it(t, n)); case EQ => xs; case GT => Cons(n, xs) } } }
object list_stutter { def it(xs: Nats): Nats = xs match { case Done => Done; case Cons(h, t) => Cons(h, Cons(h, it(t))) } }
object list_sum extends Fold with Add { def it(xs: Nats): Nat = fold(xs, Z: Nat)((m, n) => add(m, n)) }
object list_take { def it(n: Nat, xs: Nats): Nats = (n, xs) match { case (S(k), Cons(h, t)) => Cons(h, it(k, t)); case _ => Done } }
object list_tl { def it(xs: Nats): Nats = xs match { case Done => Done; case Cons(_, t) => t } }
object nat_add { def it(m: Nat, n: Nat): Nat = m match { case Z => n; case S(k) => S(it(k, n)) } }
object nat_iseven { def it(n: Nat): Bool = n match { case Z => T; case S(Z) => F; case S(S(k)) => it(k) } }
object nat_max extends Compare { def it(m: Nat, n: Nat): Nat = if compare(m, n) == LT then n else m }
object nat_pred { def it(n: Nat): Nat = n match { case Z => Z; case S(k) => k } }
object tree_binsert extends Compare { def it(t: NatTree, n: Nat): NatTree = t match { case Leaf => Node(Leaf, n, Leaf); case Node(l, v, r) => compare(n, v) match { case LT => Node(it(l, n), v, r); case EQ => t; case GT => Node(l, v, it(r, n)) } } }
object tree_collect_leaves extends AppendBools { def it(t: BoolTree): Bools = t match { case Tip => End; case Fork(l, v, r) => append(it(l), More(v, it(r))) } }
object tree_count_leaves extends Add { def it(t: BoolTree): Nat = t match { case Tip => S(Z); case Fork(l, _, r) => add(it(l), it(r)) } }
object tree_count_nodes extends Add { def it(t: NatTree): Nat = t match { case Leaf => Z; case Node(l, _, r) => S(add(it(l), it(r))) } }
object tree_inorder extends Append { def it(t: NatTree): Nats = t match { case Leaf => Done; case Node(l, v, r) => append(it(l), Cons(v, it(r))) } }
object tree_map { def it(f: Nat => Nat, t: NatTree): NatTree = t match { case Leaf => Leaf; case Node(l, v, r) => Node(it(f, l), f(v), it(f, r)) } }
object tree_nodes_at_level extends Add { def it(t: BoolTree, n: Nat): Nat = (t, n) match { case (Tip, _) => Z; case (_, Z) => S(Z); case (Fork(l, _, r), S(k)) => add(it(l, k), it(r, k)) } }
object tree_postorder extends Append { def it(t: NatTree): Nats = t match { case Leaf => Done; case Node(l, v, r) => append(it(l), append(it(r), Cons(v, Done))) } }
object tree_preorder extends Append { def it(t: NatTree): Nats = t match { case Leaf => Done; case Node(l, v, r) => Cons(v, append(it(l), it(r))) } }
