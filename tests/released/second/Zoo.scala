trait Animal
case class Cat(name: String) extends Animal
trait Db { type Key <: Animal; def find(name: String): Option[Key] }
class Ref[A]
object Main { val db: Db = null }
