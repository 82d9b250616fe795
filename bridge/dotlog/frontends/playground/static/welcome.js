// What a calculus opens on, if no file gives it an example.

const HINT = "// Run with Ctrl+Enter, or choose an example above.\n";
const DOT_WELCOME = `${HINT}assume k: {Key <: {hash: Top}}

ask x: k.Key |- x.hash : Top
ask {hash: Top} <: k.Key
ask ? : k.Key -> {hash: Top}
`;
const DSUB_WELCOME = `${HINT}assume k: {Key <: Top -> Top}

ask x: k.Key |- x x : Top
ask Top -> Top <: k.Key
ask ? : k.Key -> Top -> Top
`;
const PIDOT_WELCOME = `${HINT}assume k: {type Key <: {val hash: {}}}

ask x: k.Key |- x.hash : {}
ask {val hash: {}} <: k.Key
`;
const SCALA_WELCOME = `trait Animal
class Cat extends Animal
def oldest(pets: List[(Cat, Int)]): Option[Cat] = ???

ask List[Cat] <: Seq[Animal]
`;
const WELCOMES = {
  dsub: DSUB_WELCOME, dot: DOT_WELCOME, pdot: DOT_WELCOME, cdot: DOT_WELCOME,
  pidot: PIDOT_WELCOME, scala: SCALA_WELCOME,
};

export const builtInWelcome = (base) => (Object.hasOwn(WELCOMES, base) ? WELCOMES[base] : null);

// A calculus from nothing is asked for the smallest instances of its first judgement.
export function welcomeOf(questions) {
  const asks = questions.map((question, number) => `${number ? "// " : ""}ask ${question}\n`);
  return `// Lines of your file that begin with %? would be shown here.\n// A ? may stand for any part.\n${asks.join("")}`;
}
