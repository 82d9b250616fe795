trait Show[A]
object Show {
  given int: Show[Int] = ???
  given list[A](using Show[A]): Show[List[A]] = ???
}
case class Item(name: String, price: Int)
extension (item: Item) def doubled: Int = item.price * 2
def show[A: Show](a: A): String = ???
def report(items: List[Item], best: Option[Item]) = {
  val prices = items.map(_.price)
  show(prices)
}
def first(items: List[Item]): Option[Item] = items
