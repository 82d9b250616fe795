format: 1
calculus: pdot
scala: "trait Animal; class Cat extends Animal"
cases:
  - {ask: "List[Cat] <: Seq[Animal]", expect: yes}
  - {ask: "Animal <: Cat", expect: no}
  - {ask: "c: Cat |- c : ?", expect: yes, answers: [Cat, Animal]}
  - {ask: "c: Cat |- ? : Option[Cat]", expect: yes, relevant: true, answers: ["Some(c)"]}
