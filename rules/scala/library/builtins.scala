// What the compiler itself declares, which no library holds.
package java.lang {
  class Object extends Any with Matchable {
    def eq(that: AnyRef): Boolean; def ne(that: AnyRef): Boolean
    def synchronized[A](body: A): A
    def notify(): Unit; def notifyAll(): Unit; def wait(): Unit
    def wait(millis: Long): Unit; protected def clone(): AnyRef
  }
}
package scala {
  abstract class Any {
    def toString(): String; def hashCode(): Int; def equals(other: Any): Boolean
    def ==(other: Any): Boolean; def !=(other: Any): Boolean; def ## : Int
    def isInstanceOf[A]: Boolean; def asInstanceOf[A]: A
    def getClass[A >: this.type](): java.lang.Class[? <: A]
  }
  trait Matchable extends Any
  abstract class AnyVal extends Any with Matchable
  final trait Singleton extends Any
  final abstract class AnyKind
  final abstract class Nothing
  final abstract class Null extends Any with Matchable
  trait PolyFunction
  type AnyRef = java.lang.Object
  type &[A, B] = A & B
  type |[A, B] = A | B
}
