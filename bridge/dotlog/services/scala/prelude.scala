// The standard types, as far as questions commonly need them. Each has all of its parents that are
// declared here, and only some of its members. A user's declaration of the same name hides it.
// @inferred marks a method whose type parameters differ between versions of Scala.
// @referenceIn3 marks a trait that extends AnyRef in Scala 3 alone.

package java.io {
  trait Serializable extends Any
}

package java.lang {
  type Object = scala.AnyRef
  @referenceIn3 trait Comparable[T] extends Any { def compareTo(other: T): Int }
  trait Cloneable extends Any
  trait CharSequence { def length(): Int }
  abstract class String extends java.io.Serializable with Comparable[String] with CharSequence {
    def isEmpty(): Boolean
    def trim(): String
    def concat(other: String): String
  }
  abstract class Throwable extends java.io.Serializable { def getMessage(): String }
  abstract class Exception extends Throwable
  abstract class RuntimeException extends Exception
}

package scala {
  abstract class Any { def toString(): String; def hashCode(): Int; def equals(other: Any): Boolean }
  abstract class Nothing
  abstract class AnyRef extends Any
  abstract class AnyVal extends Any
  abstract class Null extends AnyRef
  type Serializable = java.io.Serializable
  trait Equals extends Any
  trait Product extends Any with Equals

  abstract class Unit extends AnyVal
  abstract class Boolean extends AnyVal { def &&(other: Boolean): Boolean; def ||(other: Boolean): Boolean }
  abstract class Byte extends AnyVal { def toInt: Int }
  abstract class Short extends AnyVal { def toInt: Int }
  abstract class Char extends AnyVal { def toInt: Int }
  abstract class Int extends AnyVal { def +(other: Int): Int; def toLong: Long; def toDouble: Double }
  abstract class Long extends AnyVal { def +(other: Long): Long; def toInt: Int; def toDouble: Double }
  abstract class Float extends AnyVal { def +(other: Float): Float; def toDouble: Double }
  abstract class Double extends AnyVal { def +(other: Double): Double; def toInt: Int }
  abstract class Array[T] extends Serializable with Cloneable { def length: Int; def apply(index: Int): T; def toList: List[T] }
  trait Ordered[A] extends Any with Comparable[A] { def compare(other: A): Int }
  trait Ordering[T] extends Serializable { def compare(x: T, y: T): Int }
  trait PartialFunction[-A, +B] extends (A => B) { def isDefinedAt(x: A): Boolean }

  abstract class Option[+A] extends Product with Serializable {
    def map[B](f: A => B): Option[B]
    def flatMap[B](f: A => Option[B]): Option[B]
    def filter(p: A => Boolean): Option[A]
    def getOrElse[B >: A](default: => B): B
    def orElse[B >: A](other: => Option[B]): Option[B]
    def isEmpty: Boolean
    def toList: List[A]
    def toRight[X](left: => X): Either[X, A]
    def get: A
  }
  case class Some[+A](private val value: A) extends Option[A]
  case object None extends Option[Nothing]

  abstract class Either[+A, +B] extends Product with Serializable {
    def fold[C](left: A => C, right: B => C): C
    def swap: Either[B, A]
    def isLeft: Boolean
  }
  case class Left[+A, +B](private val value: A) extends Either[A, B]
  case class Right[+A, +B](private val value: B) extends Either[A, B]

  trait Iterable[+A] {
    def headOption: Option[A]
    def find(p: A => Boolean): Option[A]
    def size: Int
    def isEmpty: Boolean
    def exists(p: A => Boolean): Boolean
    def count(p: A => Boolean): Int
    def foldLeft[B](start: B)(step: (B, A) => B): B
    def toList: List[A]
    def head: A
  }
  trait Seq[+A] extends Iterable[A] with PartialFunction[Int, A] with Equals {
    @inferred def map[B](f: A => B): Seq[B]
    @inferred def flatMap[B](f: A => Seq[B]): Seq[B]
    @inferred def zip[B](other: Seq[B]): Seq[(A, B)]
    @inferred def ++[B >: A](other: Seq[B]): Seq[B]
    def filter(p: A => Boolean): Seq[A]
    def take(n: Int): Seq[A]
    def length: Int
  }
  object Seq extends Serializable { def apply[A](elements: A*): Seq[A] }
  abstract class List[+A] extends Seq[A] with Serializable {
    @inferred def map[B](f: A => B): List[B]
    @inferred def flatMap[B](f: A => Seq[B]): List[B]
    @inferred def zip[B](other: Seq[B]): List[(A, B)]
    @inferred def ++[B >: A](other: Seq[B]): List[B]
    def ::[B >: A](first: B): List[B]
    def filter(p: A => Boolean): List[A]
    def partition(p: A => Boolean): (List[A], List[A])
    def take(n: Int): List[A]
    def reverse: List[A]
    def tail: List[A]
  }
  object List extends Serializable { def apply[A](elements: A*): List[A] }
  case object Nil extends List[Nothing]
  abstract class Vector[+A] extends Seq[A] with Serializable {
    @inferred def map[B](f: A => B): Vector[B]
    def filter(p: A => Boolean): Vector[A]
  }
  object Vector extends Serializable { def apply[A](elements: A*): Vector[A] }
  trait Set[A] extends Iterable[A] with (A => Boolean) with Equals { def +(element: A): Set[A] }
  object Set extends Serializable { def apply[A](elements: A*): Set[A] }
  trait Map[K, +V] extends Iterable[(K, V)] with PartialFunction[K, V] with Equals {
    def get(key: K): Option[V]
    def updated[W >: V](key: K, value: W): Map[K, W]
    def keys: Iterable[K]
    def values: Iterable[V]
  }

  package util { type Either[+A, +B] = scala.Either[A, B] }
  package collection.immutable {
    type List[+A] = scala.List[A]
    type Vector[+A] = scala.Vector[A]
    type Set[A] = scala.Set[A]
    type Map[K, +V] = scala.Map[K, V]
  }
}
