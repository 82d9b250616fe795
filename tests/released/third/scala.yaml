format: 1
calculus: scala
scala: |
  trait Row
  def first[A <: Row](rows: List[A]): Row =
    rows.head
cases:
  - {ask: "List[Row] <: Seq[Row | Int]", expect: yes}
  - {ask: "A <: Row", at: 3, expect: yes}
  - {ask: "Row <: A", at: 3, expect: no}
  - {ask: "rows : ?", at: 3, expect: yes, answers: ["List[A]"]}
