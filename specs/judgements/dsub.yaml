format: 1
calculus: dsub
cases:
  - {expect: yes, ask: "x: {A: Top..Bot} |- Top -> Top <: {A}"}
  - {expect: yes, ask: "s: {A}, t: {A}, u: {A}, p: {A: s.A..t.A}, q: {A: t.A..u.A} |- s.A <: u.A"}
  - {expect: no, ask: "s: {A}, t: {A}, p: {A: s.A..t.A} |- t.A <: s.A"}
  - {expect: yes, ask: "all(x: {A}) Top <: all(x: {A: Top..Bot}) Bot"}
  - {expect: no, ask: "x: {A <: x.A} |- x.A <: Bot"}
  - {expect: yes, ask: "let t = {A = Top} in fun(x: t.A) x : Top -> Top"}
  - {expect: yes, ask: "x: Bot |- x x : x.A"}
  - {expect: error, ask: "{a: Top} <: Top"}
