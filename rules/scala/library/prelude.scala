// The standard types, as far as questions commonly need them, for when no library is given. Each
// has all of its parents that are declared here. One marked @partial has only some of its members,
// and a method marked @overloaded only some of its alternatives.
// Functions and tuples are made in builtins.py.

package java.io {
  trait Serializable extends Any
}

package java.util {
  @partial trait Comparator[T] { def compare(x: T, y: T): Int }
}

package java.lang {
  trait Comparable[T] { def compareTo(other: T): Int }
  trait Cloneable extends Any
  @partial trait CharSequence { def length(): Int }
  @partial final class String extends java.io.Serializable with Comparable[String] with CharSequence {
    def isEmpty(): Boolean
    def trim(): String
    def concat(other: String): String
    @overloaded def toUpperCase(): String; @overloaded def toLowerCase(): String
    def contains(part: CharSequence): Boolean
    @overloaded def startsWith(part: String): Boolean; def endsWith(part: String): Boolean
    @overloaded def replace(part: CharSequence, other: CharSequence): String
    def charAt(index: Int): Char; @overloaded def split(pattern: String): Array[String]
    def substring(from: Int): String; def substring(from: Int, until: Int): String
  }
  @partial class Throwable extends java.io.Serializable { def getMessage(): String }
  class Exception extends Throwable
  class RuntimeException extends Exception
}

package scala {
  object `package` {
    type Serializable = java.io.Serializable
    type Throwable = java.lang.Throwable
    type Exception = java.lang.Exception
    type Iterable[+A] = collection.Iterable[A]
    type Seq[+A] = collection.immutable.Seq[A]
    type List[+A] = collection.immutable.List[A]
    type ::[+A] = collection.immutable.::[A]
    type Vector[+A] = collection.immutable.Vector[A]
    type Either[+A, +B] = util.Either[A, B]
    type Left[+A, +B] = util.Left[A, B]
    type Right[+A, +B] = util.Right[A, B]
    type Ordered[A] = math.Ordered[A]
    type Ordering[T] = math.Ordering[T]
    val Seq: collection.immutable.Seq.type
    val List: collection.immutable.List.type
    val Nil: collection.immutable.Nil.type
    val :: : collection.immutable.::.type
    val Vector: collection.immutable.Vector.type
    val Left: util.Left.type
    val Right: util.Right.type
  }
  object Predef {
    type String = java.lang.String
    type Set[A] = collection.immutable.Set[A]
    type Map[K, +V] = collection.immutable.Map[K, V]
    val Set: collection.immutable.Set.type
    val Map: collection.immutable.Map.type
    implicit def augmentString(text: String): collection.StringOps
    implicit def intWrapper(n: Int): runtime.RichInt
    implicit def charWrapper(c: Char): runtime.RichChar
    implicit def ArrowAssoc[A](left: A): ArrowAssoc[A]
    @partial final class ArrowAssoc[A] extends AnyVal { def ->[B](right: B): (A, B) }
    implicit def wrapRefArray[T <: AnyRef](items: Array[T]): Iterable[T]
    implicit def $conforms[A]: A => A
    def assert(holds: Boolean): Unit; def assert(holds: Boolean, message: => Any): Unit
    def require(holds: Boolean): Unit; def require(holds: Boolean, message: => Any): Unit
    def identity[A](x: A): A
    def ??? : Nothing
    def summon[T](using x: T): x.type
    def implicitly[T](implicit e: T): T
    def locally[T](x: T): T
  }
  trait Equals extends Any { def canEqual(that: Any): Boolean }
  trait Product extends Any with Equals {
    def productArity: Int; def productElement(n: Int): Any; def productPrefix: String
    def productElementName(n: Int): String
    def productIterator: collection.Iterator[Any]; def productElementNames: collection.Iterator[String]
  }

  final abstract class Unit extends AnyVal
  @partial final abstract class Boolean extends AnyVal {
    def &&(other: Boolean): Boolean; def ||(other: Boolean): Boolean; def unary_! : Boolean
  }
  @partial final abstract class Byte extends AnyVal { def toInt: Int }
  @partial final abstract class Short extends AnyVal { def toInt: Int }
  @partial final abstract class Char extends AnyVal {
    def toInt: Int
    @overloaded def <(other: Char): Boolean; @overloaded def <=(other: Char): Boolean
    @overloaded def >(other: Char): Boolean; @overloaded def >=(other: Char): Boolean
  }
  @partial final abstract class Int extends AnyVal {
    @overloaded def +(other: Int): Int; def toLong: Long; def toDouble: Double
    @overloaded def -(other: Int): Int; @overloaded def *(other: Int): Int
    @overloaded def /(other: Int): Int; @overloaded def %(other: Int): Int
    @overloaded def <(other: Int): Boolean; @overloaded def <=(other: Int): Boolean
    @overloaded def >(other: Int): Boolean; @overloaded def >=(other: Int): Boolean
    def unary_- : Int
  }
  @partial final abstract class Long extends AnyVal { @overloaded def +(other: Long): Long; def toInt: Int; def toDouble: Double }
  @partial final abstract class Float extends AnyVal { @overloaded def +(other: Float): Float; def toDouble: Double }
  @partial final abstract class Double extends AnyVal { @overloaded def +(other: Double): Double; def toInt: Int }
  @partial final class Array[T] extends Serializable with Cloneable { def length: Int; def apply(index: Int): T }
  @partial trait PartialFunction[-A, +B] extends (A => B) { def isDefinedAt(x: A): Boolean }

  object NamedTuple {
    opaque type AnyNamedTuple = Any
    opaque type NamedTuple[N <: Tuple, +V <: Tuple] >: V <: AnyNamedTuple = V
  }
  @partial abstract class Conversion[-T, +U] extends (T => U)
  @partial object Conversion { opaque type into[+T] >: T = T }

  sealed trait Tuple extends Product
  case object EmptyTuple extends Tuple
  type EmptyTuple = EmptyTuple.type
  @partial sealed trait NonEmptyTuple extends Tuple
  sealed abstract class *:[+H, +T <: Tuple] extends NonEmptyTuple

  @partial sealed abstract class Option[+A] extends Product with Serializable {
    def map[B](f: A => B): Option[B]
    def flatMap[B](f: A => Option[B]): Option[B]
    def filter(p: A => Boolean): Option[A]
    def getOrElse[B >: A](default: => B): B
    def orElse[B >: A](other: => Option[B]): Option[B]
    def isEmpty: Boolean
    def toList: List[A]
    def toRight[X](left: => X): Either[X, A]
    def get: A
    def isDefined: Boolean
    def contains[B >: A](element: B): Boolean
    def nonEmpty: Boolean; def fold[B](ifEmpty: => B)(f: A => B): B
    def exists(p: A => Boolean): Boolean; def forall(p: A => Boolean): Boolean
  }
  @partial object Option extends Serializable {
    implicit def option2Iterable[A](option: Option[A]): Iterable[A]
    def empty[A]: Option[A]; def apply[A](x: A): Option[A]
    def when[A](holds: Boolean)(x: => A): Option[A]
  }
  final case class Some[+A](value: A) extends Option[A]
  case object None extends Option[Nothing]

  package reflect { trait Enum extends Any with Product with Serializable { def ordinal: Int } }

  package math {
    @partial trait Ordered[A] extends Any with Comparable[A] { def compare(other: A): Int }
    @partial trait Ordering[T] extends java.util.Comparator[T] with Serializable { def compare(x: T, y: T): Int }
    @partial object Ordering extends Serializable {
      implicit object Int extends Ordering[scala.Int]
      implicit object Char extends Ordering[scala.Char]
      implicit object String extends Ordering[java.lang.String]
    }
    @partial trait Numeric[T] extends Ordering[T]
    @partial object Numeric extends Serializable { implicit object IntIsIntegral extends Numeric[Int] }
  }

  package runtime {
    @partial final class RichInt extends AnyVal {
      def max(other: Int): Int; def min(other: Int): Int; def abs: Int
      @overloaded def to(last: Int): collection.immutable.Range.Inclusive
      @overloaded def until(end: Int): collection.immutable.Range
    }
    @partial final class RichChar extends AnyVal {
      def isDigit: Boolean; def isLetter: Boolean; def isWhitespace: Boolean
      def isUpper: Boolean; def isLower: Boolean; def toUpper: Char; def toLower: Char
      def isLetterOrDigit: Boolean; def asDigit: Int
    }
  }

  package util {
    @partial sealed abstract class Either[+A, +B] extends Product with Serializable {
      def fold[C](left: A => C, right: B => C): C
      def map[C](f: B => C): Either[A, C]
      def flatMap[E >: A, C](f: B => Either[E, C]): Either[E, C]
      def swap: Either[B, A]
      def isLeft: Boolean; def isRight: Boolean
      def toOption: Option[B]
      def getOrElse[C >: B](default: => C): C
    }
    final case class Left[+A, +B](value: A) extends Either[A, B]
    final case class Right[+A, +B](value: B) extends Either[A, B]
  }

  package collection {
    @partial trait Iterator[+A]
    @partial trait Iterable[+A] {
      def headOption: Option[A]
      def find(p: A => Boolean): Option[A]
      def size: Int
      def isEmpty: Boolean
      def exists(p: A => Boolean): Boolean
      def count(p: A => Boolean): Int
      def foldLeft[B](start: B)(step: (B, A) => B): B
      def foldRight[B](start: B)(step: (A, B) => B): B
      def toList: List[A]
      def head: A
      def lastOption: Option[A]
      def nonEmpty: Boolean
      def forall(p: A => Boolean): Boolean
      @overloaded def mkString: String; def mkString(between: String): String
      def mkString(first: String, between: String, last: String): String
      def sum[B >: A](implicit numbers: math.Numeric[B]): B
      def product[B >: A](implicit numbers: math.Numeric[B]): B
      def maxOption[B >: A](implicit order: Ordering[B]): Option[A]
      def minOption[B >: A](implicit order: Ordering[B]): Option[A]
      def maxByOption[B](f: A => B)(implicit order: Ordering[B]): Option[A]
      def minByOption[B](f: A => B)(implicit order: Ordering[B]): Option[A]
      def toSet[B >: A]: Set[B]; def toSeq: immutable.Seq[A]; def toVector: Vector[A]
      def last: A; def reduce[B >: A](step: (B, B) => B): B
      def max[B >: A](implicit order: Ordering[B]): A; def min[B >: A](implicit order: Ordering[B]): A
    }

    @partial final class StringOps extends AnyVal {
      def nonEmpty: Boolean; def headOption: Option[Char]; def toIntOption: Option[Int]
      def reverse: String; def capitalize: String; def distinct: String; def *(times: Int): String
      def take(n: Int): String; def drop(n: Int): String
      def takeRight(n: Int): String; def dropRight(n: Int): String
      def stripPrefix(part: String): String; def stripSuffix(part: String): String
      def filter(p: Char => Boolean): String; def filterNot(p: Char => Boolean): String
      def takeWhile(p: Char => Boolean): String; def count(p: Char => Boolean): Int
      def forall(p: Char => Boolean): Boolean; def exists(p: Char => Boolean): Boolean
      def head: Char; def last: Char; def lastOption: Option[Char]; def size: Int; def toInt: Int
      def tail: String; def dropWhile(p: Char => Boolean): String
    }
    @partial abstract class WithFilter[+A, +CC[_]] extends Serializable {
      def map[B](f: A => B): CC[B]; def flatMap[B](f: A => Iterable[B]): CC[B]
      def withFilter(p: A => Boolean): WithFilter[A, CC]
    }

    package immutable {
      @partial trait Seq[+A] extends Iterable[A] with PartialFunction[Int, A] with Equals {
        def map[B](f: A => B): Seq[B]
        def flatMap[B](f: A => Iterable[B]): Seq[B]
        def zip[B](other: Iterable[B]): Seq[(A, B)]
        def ++[B >: A](other: Iterable[B]): Seq[B]
        def filter(p: A => Boolean): Seq[A]
        def take(n: Int): Seq[A]
        def length: Int
        def contains[B >: A](element: B): Boolean
        @overloaded def indexOf[B >: A](element: B): Int
        def tail: Seq[A]; def init: Seq[A]; def reverse: Seq[A]; def distinct: Seq[A]
        def drop(n: Int): Seq[A]; def takeRight(n: Int): Seq[A]; def dropRight(n: Int): Seq[A]
        def slice(from: Int, until: Int): Seq[A]; def :+[B >: A](last: B): Seq[B]
        def +:[B >: A](first: B): Seq[B]; def updated[B >: A](index: Int, element: B): Seq[B]
        def filterNot(p: A => Boolean): Seq[A]; def takeWhile(p: A => Boolean): Seq[A]
        def dropWhile(p: A => Boolean): Seq[A]
        def withFilter(p: A => Boolean): WithFilter[A, Seq]
        def collect[B](f: PartialFunction[A, B]): Seq[B]
        def flatten[B](implicit items: A => Iterable[B]): Seq[B]; def zipWithIndex: Seq[(A, Int)]
        def sorted[B >: A](implicit order: Ordering[B]): Seq[A]
        def sortBy[B](f: A => B)(implicit order: Ordering[B]): Seq[A]
      }
      @partial object Seq extends Serializable {
        def apply[A](elements: A*): Seq[A]; def empty[A]: Seq[A]
        @overloaded def fill[A](count: Int)(element: => A): Seq[A]
        def unapplySeq[A](items: Seq[A]): Option[Seq[A]]
      }
      @partial sealed abstract class List[+A] extends Seq[A] with Serializable {
        def map[B](f: A => B): List[B]
        def flatMap[B](f: A => Iterable[B]): List[B]
        def zip[B](other: Iterable[B]): List[(A, B)]
        def ++[B >: A](other: Iterable[B]): List[B]
        def ::[B >: A](first: B): List[B]
        def filter(p: A => Boolean): List[A]
        def partition(p: A => Boolean): (List[A], List[A])
        def take(n: Int): List[A]
        def reverse: List[A]
        def tail: List[A]
        def :+[B >: A](last: B): List[B]
        def drop(n: Int): List[A]; def takeRight(n: Int): List[A]; def dropRight(n: Int): List[A]
        def splitAt(n: Int): (List[A], List[A])
        def filterNot(p: A => Boolean): List[A]
        def takeWhile(p: A => Boolean): List[A]; def dropWhile(p: A => Boolean): List[A]
        def span(p: A => Boolean): (List[A], List[A])
        def distinct: List[A]
        def diff[B >: A](other: Seq[B]): List[A]; def intersect[B >: A](other: Seq[B]): List[A]
        def zipWithIndex: List[(A, Int)]
        def sorted[B >: A](implicit order: Ordering[B]): List[A]
        def sortBy[B](f: A => B)(implicit order: Ordering[B]): List[A]
        def groupBy[K](f: A => K): Map[K, List[A]]
        def scanLeft[B](start: B)(step: (B, A) => B): List[B]
        def :::[B >: A](first: List[B]): List[B]
        def init: List[A]; def slice(from: Int, until: Int): List[A]
        def +:[B >: A](first: B): List[B]; def updated[B >: A](index: Int, element: B): List[B]
        def withFilter(p: A => Boolean): WithFilter[A, List]
        def collect[B](f: PartialFunction[A, B]): List[B]
        def flatten[B](implicit items: A => Iterable[B]): List[B]
      }
      @partial object List extends Serializable {
        def apply[A](elements: A*): List[A]; def empty[A]: List[A]
        @overloaded def fill[A](count: Int)(element: => A): List[A]
        def unapplySeq[A](items: List[A]): Option[Seq[A]]
      }
      case object Nil extends List[Nothing]
      final case class ::[+A](head: A, next: List[A]) extends List[A]
      @partial abstract class Vector[+A] extends Seq[A] with Serializable {
        def map[B](f: A => B): Vector[B]
        def flatMap[B](f: A => Iterable[B]): Vector[B]
        def zip[B](other: Iterable[B]): Vector[(A, B)]
        def ++[B >: A](other: Iterable[B]): Vector[B]
        def filter(p: A => Boolean): Vector[A]
        def tail: Vector[A]; def init: Vector[A]; def reverse: Vector[A]; def distinct: Vector[A]
        def take(n: Int): Vector[A]; def drop(n: Int): Vector[A]; def takeRight(n: Int): Vector[A]
        def dropRight(n: Int): Vector[A]; def slice(from: Int, until: Int): Vector[A]
        def :+[B >: A](last: B): Vector[B]; def +:[B >: A](first: B): Vector[B]
        def updated[B >: A](index: Int, element: B): Vector[B]
        def filterNot(p: A => Boolean): Vector[A]; def takeWhile(p: A => Boolean): Vector[A]
        def dropWhile(p: A => Boolean): Vector[A]
        def withFilter(p: A => Boolean): WithFilter[A, Vector]
        def collect[B](f: PartialFunction[A, B]): Vector[B]
        def flatten[B](implicit items: A => Iterable[B]): Vector[B]
        def zipWithIndex: Vector[(A, Int)]
        def sorted[B >: A](implicit order: Ordering[B]): Vector[A]
        def sortBy[B](f: A => B)(implicit order: Ordering[B]): Vector[A]
      }
      @partial object Vector extends Serializable {
        def apply[A](elements: A*): Vector[A]; def empty[A]: Vector[A]
        @overloaded def fill[A](count: Int)(element: => A): Vector[A]
        def unapplySeq[A](items: Vector[A]): Option[Seq[A]]
      }
      @partial sealed abstract class Range extends Seq[Int] with Serializable
      @partial object Range extends Serializable { @partial final class Inclusive extends Range }
      @partial trait Set[A] extends Iterable[A] with (A => Boolean) with Equals {
        def map[B](f: A => B): Set[B]
        def flatMap[B](f: A => Iterable[B]): Set[B]
        @overloaded def ++(other: Iterable[A]): Set[A]
        def filter(p: A => Boolean): Set[A]
        @overloaded def +(element: A): Set[A]; @overloaded def -(element: A): Set[A]
        def contains(element: A): Boolean
        def diff(other: Set[A]): Set[A]; def intersect(other: Set[A]): Set[A]
        def subsetOf(other: Set[A]): Boolean
      }
      @partial object Set extends Serializable { def apply[A](elements: A*): Set[A]; def empty[A]: Set[A] }
      @partial trait Map[K, +V] extends Iterable[(K, V)] with PartialFunction[K, V] with Equals {
        @overloaded def map[L, W](f: ((K, V)) => (L, W)): Map[L, W]
        def get(key: K): Option[V]
        def updated[W >: V](key: K, value: W): Map[K, W]
        def keys: Iterable[K]
        def values: Iterable[V]
        def getOrElse[W >: V](key: K, default: => W): W
        def contains(key: K): Boolean
        @overloaded def -(key: K): Map[K, V]
        @overloaded def ++[W >: V](other: Iterable[(K, W)]): Map[K, W]
        def keySet: Set[K]
        def transform[W](f: (K, V) => W): Map[K, W]
      }
      @partial object Map extends Serializable { def apply[K, V](pairs: (K, V)*): Map[K, V]; def empty[K, V]: Map[K, V] }
    }
  }
}
