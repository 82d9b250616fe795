// Model-written tasks with the standard library. The body of each `it` is what is meant.
enum Nat { case Z; case S(pred: Nat) }
enum Tree[+A] { case Leaf; case Node(left: Tree[A], value: A, right: Tree[A]) }
case class User(name: String, age: Int)
import Nat.*, Tree.*

object implies { def it(p: Boolean, q: Boolean): Boolean = !p || q }
object double { def it(n: Nat): Nat = n match { case Z => Z; case S(k) => S(S(it(k))) } }
object to_int { def it(n: Nat): Int = n match { case Z => 0; case S(k) => it(k) + 1 } }
object drop { def it[A](xs: List[A], n: Nat): List[A] = (xs, n) match { case (_ :: t, S(k)) => it(t, k); case _ => xs } }
object last { def it[A](xs: List[A]): Option[A] = xs.lastOption }
object product { def it(xs: List[Int]): Int = xs.product }
object squares { def it(xs: List[Int]): Int = xs.map(x => x * x).sum }
object evens { def it(xs: List[Int]): List[Int] = xs.filter(_ % 2 == 0) }
object every_other { def it[A](xs: List[A]): List[A] = xs match { case a :: _ :: t => a :: it(t); case _ => xs } }
object intersperse { def it[A](xs: List[A], x: A): List[A] = xs match { case a :: b :: t => a :: x :: it(b :: t, x); case _ => xs } }
object remove { def it(xs: List[Int], x: Int): List[Int] = xs.filter(_ != x) }
object is_sorted { def it(xs: List[Int]): Boolean = xs == xs.sorted }
object factorial { def it(n: Int): Int = if n <= 0 then 1 else n * it(n - 1) }
object mirror { def it[A](t: Tree[A]): Tree[A] = t match { case Leaf => Leaf; case Node(l, v, r) => Node(it(r), v, it(l)) } }
object height { def it[A](t: Tree[A]): Int = t match { case Leaf => 0; case Node(l, _, r) => it(l).max(it(r)) + 1 } }
object tree_sum { def it(t: Tree[Int]): Int = t match { case Leaf => 0; case Node(l, v, r) => it(l) + v + it(r) } }
object preorder { def it[A](t: Tree[A]): List[A] = t match { case Leaf => Nil; case Node(l, v, r) => v :: it(l) ++ it(r) } }
object lengths { def it(words: List[String]): Int = words.map(_.length).sum }
object numbers { def it(words: List[String]): List[Int] = words.flatMap(_.toIntOption) }
object greeting { def it(name: String): String = "Hello, " + name + "!" }
object longest { def it(words: List[String]): Option[String] = words.maxByOption(_.length) }
object names { def it(users: List[User], limit: Int): List[String] = users.filter(_.age > limit).map(_.name) }
object lasts { def it[A](rows: List[List[A]]): List[A] = rows.flatMap(_.lastOption) }
object by_length { def it(words: List[String]): Map[Int, List[String]] = words.groupBy(_.length) }
object dot_product { def it(xs: List[Int], ys: List[Int]): Int = xs.zip(ys).map(p => p._1 * p._2).sum }
object count_zeros { def it(xs: List[Int]): Int = xs.count(_ == 0) }
object all_positive { def it(xs: List[Int]): Boolean = xs.forall(_ > 0) }
object doubled { def it(xs: List[Int]): List[Int] = xs.map(_ * 2) }
object without_last { def it[A](xs: List[A]): List[A] = xs.dropRight(1) }
object rotate { def it[A](xs: List[A]): List[A] = xs.drop(1) ++ xs.take(1) }
object palindrome { def it[A](xs: List[A]): List[A] = xs ++ xs.reverse }
object nth { def it[A](xs: List[A], n: Nat): Option[A] = (xs, n) match { case (Nil, _) => None; case (h :: _, Z) => Some(h); case (_ :: t, S(k)) => it(t, k) } }
object replicate { def it[A](n: Nat, x: A): List[A] = n match { case Z => Nil; case S(k) => x :: it(k, x) } }
object nat_min { def it(m: Nat, n: Nat): Nat = (m, n) match { case (S(a), S(b)) => S(it(a, b)); case _ => Z } }
object nat_less { def it(m: Nat, n: Nat): Boolean = (m, n) match { case (_, Z) => false; case (Z, _) => true; case (S(a), S(b)) => it(a, b) } }
object half { def it(n: Nat): Nat = n match { case S(S(k)) => S(it(k)); case _ => Z } }
object leaves { def it[A](t: Tree[A]): Int = t match { case Leaf => 1; case Node(l, _, r) => it(l) + it(r) } }
object has { def it(t: Tree[Int], x: Int): Boolean = t match { case Leaf => false; case Node(l, v, r) => v == x || it(l, x) || it(r, x) } }
object tree_inc { def it(t: Tree[Int]): Tree[Int] = t match { case Leaf => Leaf; case Node(l, v, r) => Node(it(l), v + 1, it(r)) } }
object leftmost { def it[A](t: Tree[A]): Option[A] = t match { case Leaf => None; case Node(l, v, _) => it(l).orElse(Some(v)) } }
object running { def it(xs: List[Int]): List[Int] = xs.scanLeft(0)(_ + _) }
object interleave { def it[A](xs: List[A], ys: List[A]): List[A] = xs match { case Nil => ys; case h :: t => h :: it(ys, t) } }
object pair_sums { def it(xs: List[Int], ys: List[Int]): List[Int] = xs.zip(ys).map(p => p._1 + p._2) }
object row_sums { def it(rows: List[List[Int]]): List[Int] = rows.map(_.sum) }
object flat_size { def it[A](rows: List[List[A]]): Int = rows.map(_.length).sum }
object largest { def it(xs: List[Int]): Int = xs.maxOption.getOrElse(0) }
object descending { def it(xs: List[Int]): List[Int] = xs.sorted.reverse }
object initials { def it(words: List[String]): String = words.map(_.take(1)).mkString }
object bracket { def it(xs: List[Int]): String = xs.mkString("[", ",", "]") }
object total_age { def it(users: List[User]): Int = users.map(_.age).sum }
