trait Row
trait Db { type Key <: Row; def find(name: String): Option[Key] }
class Ref[A]
enum Expr[A] { case Num(n: Int) extends Expr[Int] }
type Elem[X] = X match { case String => Char; case List[t] => t }
class Service(val db: Db) {
  def run[A](e: Expr[A]): A = e match {
    case Expr.Num(n) => n
  }
  def flip[A, B](pair: (A, B)): (B, A) = ???
}
