format: 1
program: "type Hashed = {hash: Top}\nassume k: {Key <: Hashed}"
cases:
  - {ask: "k.Key <: ?", expect: yes, answers: ["{hash: Top}"]}
  - {ask: "? : Hashed -> Hashed", expect: yes, answers: ["fun(x: {hash: Top}) x"]}
  - {ask: "Hashed <: k.Key", expect: no}
