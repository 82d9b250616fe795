// Wires the controls to the server. The address after # holds all that is needed to run again.

import { Editor } from "./editor.js";
import { Results } from "./results.js";

const byId = (id) => document.getElementById(id);
const editor = new Editor(byId("program"), byId("colours"));
const results = new Results(byId("output"), editor, () => run(pages + 1));
const CALCULUS_ITEM = /^(\s*calculus\s+)([^\s/]+)/m;
const HINT = "// Run with Ctrl+Enter, or choose an example above.\n";
const WELCOME = `${HINT}assume k: {Key <: {hash: Top}}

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
const WELCOMES = { dsub: DSUB_WELCOME, pidot: PIDOT_WELCOME, scala: SCALA_WELCOME };
let running = null;
// How many times the usual number of answers a list may have.
let pages = 1;
let remembering = null;

const request = () => ({
  calculus: byId("calculus").value,
  program: editor.text,
  term: byId("term").value,
  relevant: byId("relevant").checked ? "on" : "off",
});
const remember = () => history.replaceState(null, "", `#${new URLSearchParams(request())}`);

async function* events(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; !(chunk = await reader.read()).done; ) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

async function run(wanted = 1) {
  pages = wanted;
  running?.abort();
  const own = (running = new AbortController());
  remember();
  editor.clear();
  byId("output").replaceChildren();
  byId("stop").disabled = false;
  byId("status").textContent = "running";
  let status = "done";
  try {
    const body = JSON.stringify({ ...request(), pages: String(pages) });
    const response = await fetch("run", { method: "POST", body, signal: own.signal });
    if (!response.ok) throw new Error(await response.text());
    for await (const event of events(response)) {
      if (own.signal.aborted) break;
      if (event.kind === "calculus") byId("calculus").value = event.text;
      else results[event.kind](event);
    }
  } catch (error) {
    status = own.signal.aborted ? "stopped" : `failed: ${error.message}`;
  }
  if (running !== own) return;
  byId("stop").disabled = true;
  byId("status").textContent = status;
}

function restore() {
  const saved = new URLSearchParams(location.hash.slice(1));
  editor.text = saved.get("program") ?? WELCOME;
  byId("term").value = saved.get("term") ?? "";
  byId("relevant").checked = saved.get("relevant") !== "off";
  byId("calculus").value = saved.get("calculus") ?? "pdot";
  run();
}

// The `main` of an example goes with the example.
function dropStaleTerm() {
  const isTyping = document.activeElement === byId("term");
  if (!isTyping && byId("term").value === "main" && !/\bmain\b/.test(editor.text)) byId("term").value = "";
}

async function showRule(event) {
  if (!event.target.matches(".rule")) return;
  event.preventDefault();
  const rules = await (await fetch(`rules/${byId("calculus").value}`)).json();
  byId("rule").querySelector("pre").textContent = rules[event.target.textContent] ?? event.target.textContent;
  byId("rule").showModal();
}

const { calculi, examples } = await (await fetch("examples")).json();
byId("calculus").append(...calculi.map((name) => new Option(name)));
byId("example").append(...Object.keys(examples).map((name) => new Option(name)));
byId("example").onchange = ({ target }) => {
  if (!target.value) return;
  // The browser's Back button returns to what was in the editor.
  remember();
  history.pushState(null, "");
  editor.replace(examples[target.value]);
  byId("calculus").value = editor.text.match(CALCULUS_ITEM)?.[2] ?? "pdot";
  byId("term").value = /^def main\b/m.test(editor.text) ? "main" : "";
  target.value = "";
  run();
};
byId("calculus").onchange = ({ target }) => {
  const untouched = [WELCOME, ...Object.values(WELCOMES)].includes(editor.text);
  if (untouched) editor.text = WELCOMES[target.value] ?? WELCOME;
  else if (target.value !== "scala") editor.text = editor.text.replace(CALCULUS_ITEM, `$1${target.value}`);
  dropStaleTerm();
  run();
};
byId("relevant").onchange = () => run();
byId("run").onclick = () => run();
byId("stop").onclick = () => running.abort();
byId("output").onclick = showRule;
// Browsers allow only so many changes of the address a second, so a pause in typing is awaited.
// What was typed after the last pause goes through the tab's own storage.
byId("input").addEventListener("input", () => {
  dropStaleTerm();
  clearTimeout(remembering);
  remembering = setTimeout(remember, 400);
});
window.addEventListener("pagehide", () => {
  sessionStorage.setItem("unsaved", JSON.stringify([location.hash, `#${new URLSearchParams(request())}`]));
});
document.addEventListener("keydown", ({ key, ctrlKey, metaKey, target }) => {
  if (key === "Enter" && (ctrlKey || metaKey || target === byId("term"))) run();
  if (key === "Escape" && !byId("rule").open) running.abort();
});
window.addEventListener("hashchange", restore);
const [left, unsaved] = JSON.parse(sessionStorage.getItem("unsaved") ?? "[]");
if (left === location.hash && left) history.replaceState(null, "", unsaved);
restore();
