trait Food; class Fruit extends Food; final class Fig extends Fruit; class Nut extends Food; trait Ripe
trait Out[+A] { def get: A }; trait In[-A]; trait Both[A] extends Out[A], In[A]; class Cell[A]
abstract class Deep[A] extends Out[Cell[A]]; trait Arrow[-A, +B]; abstract class Basket[A <: Food] extends Out[A]
trait Twin extends Out[Food] with Ripe; trait Twins extends Twin with Out[Fruit]
type Never[A] = Nothing; type Below[A] <: Nothing
trait Kind[F[_]]; trait Up[+F[_]]; trait Down[-F[_]]; trait Keeps[F[+_]]; abstract class Comp[F[_], A] extends Out[F[A]]
type Same[A] = A; type Const[A] = [B] =>> A; type Pair[A] = (A, A); type Outs[A] = Out[A]; type Or[A] = A | Nut
trait Store { type Key; type Low >: Fig; type High <: Food; type Bag[+A] <: Out[A]; class Item; class Rare extends Item; val key: Key; def find(k: Key): Item }
class Shop extends Store { type Key = Int; type High = Fruit; type Bag[+A] = Out[A]; val key: Int = 1; def find(k: Int): Item = ??? }
type Keyed[K] = Store { type Key = K }
object Ids { opaque type Id = Int; opaque type Name <: String = String; opaque type Safe[+A] <: Out[A] = Out[A] }
object Again { export Ids.Id; export shop.Item as Ware }
enum Light { case Red, Green }
enum Tree[+A] { case Tip; case Node(left: Tree[A], value: A) }
sealed trait Coin; case object Heads extends Coin; case class Side(n: Int) extends Coin
type Elem[X] = X match { case Cell[t] => t; case String => Char; case Option[t] => t; case Int => Fig }
type First[X] <: Any = X match { case h *: _ => h; case EmptyTuple => Nut }
type Flip[X] = X match { case Coin => Int; case Light => String; case Fruit => Fig; case Any => Nut }
type Leaf[X] = X match { case List[t] => Leaf[t]; case AnyVal => X }
val one: Store = ???; val two: Store = ???; val alias: one.type = ???; val shop: Shop = ???
val cell: Cell[? <: Fruit] = ???; val either: Fruit | Nut = ???; val keyed: Keyed[String] = ???
