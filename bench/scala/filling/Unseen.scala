// Model-written tasks that the search is not tuned on: they were written before its operations were
// derived from the signatures. The body of each `it` is what is meant.
enum Shape { case Square(side: Int); case Oblong(width: Int, height: Int) }
case class Item(label: String, count: Int, inStock: Boolean)

object lower { def it(c: Char): Char = c.toLower }
object is_word_part { def it(c: Char): Boolean = c.isLetterOrDigit }
object digits { def it(s: String): String = s.filter(_.isDigit) }
object capitals { def it(s: String): Int = s.count(_.isUpper) }
object shout { def it(s: String): String = s.toUpperCase + "!" }
object skip_letters { def it(s: String): String = s.dropWhile(_.isLetter) }
object last_char { def it(s: String): Option[Char] = s.lastOption }
object letters { def it(s: String): Set[Char] = s.toSet }
object or_zero { def it(s: String): Int = s.toIntOption.getOrElse(0) }
object underline { def it(s: String): String = "-" * s.length }
object distance { def it(a: Int, b: Int): Int = (a - b).abs }
object clamp { def it(n: Int, low: Int, high: Int): Int = n.max(low).min(high) }
object is_multiple { def it(n: Int): Boolean = n % 3 == 0 }
object successors { def it(ns: Set[Int]): Set[Int] = ns.map(_ + 1) }
object set_total { def it(ns: Set[Int]): Int = ns.sum }
object overlap { def it(as: Set[Int], bs: Set[Int]): Int = as.intersect(bs).size }
object any_above { def it(ns: Set[Int], limit: Int): Boolean = ns.exists(_ > limit) }
object ascending { def it(ns: Set[Int]): List[Int] = ns.toList.sorted }
object lookup { def it(scores: Map[String, Int], name: String): Int = scores.getOrElse(name, 0) }
object score_total { def it(scores: Map[String, Int]): Int = scores.values.sum }
object key_lengths { def it(scores: Map[String, Int]): Set[Int] = scores.keySet.map(_.length) }
object at_least { def it(scores: Map[String, Int], limit: Int): Map[String, Int] = scores.filter(_._2 >= limit) }
object option_square { def it(n: Option[Int]): Option[Int] = n.map(k => k * k) }
object option_exceeds { def it(n: Option[Int], limit: Int): Boolean = n.exists(_ > limit) }
object option_text { def it(n: Option[Int]): String = n.map(_.toString).getOrElse("") }
object error_of { def it(result: Either[String, Int]): Option[String] = result.swap.toOption }
object either_next { def it(result: Either[String, Int]): Either[String, Int] = result.map(_ + 1) }
object kinds { def it(xs: List[Int]): Int = xs.distinct.length }
object smallest_two { def it(xs: List[Int]): List[Int] = xs.sorted.take(2) }
object first_zero { def it(xs: List[Int]): Int = xs.indexOf(0) }
object has_prefix { def it(xs: List[Int], ys: List[Int]): Boolean = xs.startsWith(ys) }
object middle { def it(xs: List[Int], from: Int, until: Int): List[Int] = xs.slice(from, until) }
object vector_back { def it(xs: Vector[Int], x: Int): Vector[Int] = xs.reverse :+ x }
object shortest_first { def it(words: List[String]): List[String] = words.sortBy(_.length) }
object first_letters { def it(words: List[String]): List[Char] = words.flatMap(_.headOption) }
object present { def it(ns: List[Option[Int]]): Int = ns.flatten.sum }
object stocked { def it(items: List[Item]): List[String] = items.filter(_.inStock).map(_.label) }
object most_stocked { def it(items: List[Item]): Option[Item] = items.maxByOption(_.count) }
object find_item { def it(items: List[Item], label: String): Option[Item] = items.find(_.label == label) }
object area { def it(shape: Shape): Int = shape match { case Shape.Square(s) => s * s; case Shape.Oblong(w, h) => w * h } }
