format: 1
calculus: pidot
program: |
  def z = new(type E = {}..{})
  def alias: {type E <: {}} = z
  def box: {val f: {type E <: {}}} = new(val f = z)
  def other: {val f: {type E <: {}}} = box
  def lost: {type E <: {}} = new(val f = z).f
cases:
  - {expect: yes, ask: "alias.E =:= z.E"}
  - {expect: yes, ask: "{} <: other.f.E"}
  - {expect: no, ask: "{} <: lost.E"}
  - {expect: no, ask: "{type L <: {}} <: {type L = {}..{}}"}
  - {expect: no, ask: "new(type L = {}..{val f: {}}) : {}"}
  - {expect: yes, ask: "lost : ?", answers: ["{type E <: {}}"], limit: 1}
  - {expect: yes, ask: "? : {val g: other.f.E}", answers: ["new(val g = new())"]}
  - {expect: no, ask: "? : lost.E"}
  - {expect: unknown, ask: "x: {type L = {}..{val f: {}}} |- {} <: {val f: {}}"}
  - {expect: error, ask: "Top -> Top <: Top"}
