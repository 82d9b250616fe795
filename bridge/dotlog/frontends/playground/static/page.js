// Wires the controls to the server. The address after # holds all that is needed to run again.

import { show } from "./copying.js";
import { Editor, element } from "./editor.js";
import { Examples } from "./examples.js";
import { drawFigure } from "./figure.js";
import { Results } from "./results.js";
import { events, get } from "./server.js";

const byId = (id) => document.getElementById(id);
const MILLISECONDS_BETWEEN_LOOKS = 700;
const editor = new Editor(byId("program"), byId("colours"));
const page = {
  run,
  askForMore: (fields, results) => follow("run", fields, results),
  open: (example) => examples.open(example),
  pushHistory() {
    remember();
    history.pushState(null, "");
  },
};
const questionsOf = (calculus) => figureOf(calculus).then(({ questions }) => questions, () => []);
const examples = new Examples(editor, questionsOf, page);
const figures = new Map();
let offered = await (await get("examples")).json();
// The requests that add to the results that are shown: a run, and those for more answers.
const running = new Set();
const stop = () => running.forEach((request) => request.abort());
let ending = "done";
let remembering = null;
// The figure that is drawn, or on its way.
let drawn = null;

const request = () => ({
  calculus: examples.calculus,
  program: editor.text,
  term: byId("term").value,
  relevant: byId("relevant").checked ? "on" : "off",
  contexts: byId("contexts").checked ? "on" : "off",
});
const remember = () => history.replaceState(null, "", `#${new URLSearchParams(request())}`);

function figureOf(calculus) {
  if (!figures.has(calculus)) figures.set(calculus, get(`figure/${encodeURIComponent(calculus)}`).then((reply) => reply.json()));
  return figures.get(calculus);
}

async function showFigure() {
  const { calculus } = examples;
  if (drawn === figureOf(calculus)) return;
  const wanted = (drawn = figureOf(calculus));
  byId("figure").replaceChildren();
  byId("conjectures").hidden = true;
  try {
    const figure = await wanted;
    if (drawn !== wanted) return;
    drawFigure(byId("figure"), figure, calculus);
    editor.useTokens(figure.tokens);
    byId("conjectures").hidden = !figure.conjectures.length;
  } catch (error) {
    figures.delete(calculus);
    if (drawn === wanted) byId("figure").replaceChildren(element("p", "unknown", error.message));
  }
}

async function follow(action, fields, results) {
  const controller = new AbortController();
  const { signal } = controller;
  if (!running.size) ending = "done";
  running.add(controller);
  byId("stop").disabled = false;
  byId("status").textContent = "running";
  let status = "done";
  try {
    for await (const event of events(action, { ...fields, seconds: byId("seconds").value }, signal)) {
      if (signal.aborted) break;
      if (event.kind === "error" && !event.field) status = "failed";
      if (event.kind !== "calculus") results[event.kind](event);
      else if (event.text in offered.about) {
        examples.choose(event.text);
        showFigure();
      }
    }
  } catch (error) {
    status = signal.aborted ? "stopped" : `failed: ${error.message}`;
  }
  results.end();
  if (!running.delete(controller)) return;
  if (status !== "done") ending = status;
  if (running.size) return;
  byId("stop").disabled = true;
  byId("status").textContent = ending;
}

function start(action) {
  stop();
  running.clear();
  remember();
  editor.clear();
  showFigure();
  byId("output").replaceChildren();
  const fields = { ...request(), pages: "1", seconds: byId("seconds").value };
  const results = new Results(byId("output"), editor, fields, page);
  follow(action, fields, results);
  return results;
}

function run() {
  start("run");
}

async function restore() {
  const saved = new URLSearchParams(location.hash.slice(1));
  const calculus = offered.calculi.includes(saved.get("calculus")) ? saved.get("calculus") : offered.first;
  const first = saved.has("program") ? { term: "" } : await examples.firstOf(calculus);
  editor.text = saved.get("program") ?? first.program;
  byId("term").value = saved.get("term") ?? first.term;
  byId("relevant").checked = saved.get("relevant") !== "off";
  byId("contexts").checked = saved.get("contexts") === "on";
  examples.choose(calculus);
  run();
}

// When one of the user's files is saved, all is shown anew. An untouched example follows its file.
async function watchFiles() {
  try {
    if ((await (await get("stamp")).text()) !== offered.stamp) {
      const [key, isUntouched] = [byId("example").value, examples.isUntouched];
      const before = examples.known.get(key) ?? { program: editor.text, term: "" };
      figures.clear();
      examples.offer((offered = await (await get("examples")).json()));
      const example = isUntouched && (examples.known.get(key) ?? (await examples.firstOf(examples.calculus)));
      if (example && (example.program !== before.program || example.term !== before.term)) examples.open(example);
      else run();
    }
  } catch {
    // The server has ended, and may be started again.
  }
  setTimeout(watchFiles, MILLISECONDS_BETWEEN_LOOKS);
}

// The `main` of an example goes with the example.
function dropStaleTerm() {
  const isTyping = document.activeElement === byId("term");
  if (!isTyping && byId("term").value === "main" && !/\bmain\b/.test(editor.text)) byId("term").value = "";
}

async function showRule(event) {
  if (!event.target.matches(".rule")) return;
  event.preventDefault();
  const [{ calculus }, rule] = [examples, event.target.textContent];
  const { rules } = await figureOf(calculus);
  show(rules[rule]?.text ?? rule, { calculus, rule });
}

examples.offer(offered);
byId("seconds").value = offered.seconds;
byId("relevant").onchange = byId("contexts").onchange = byId("run").onclick = run;
byId("conjectures").onclick = () => start("conjectures").progress({ text: "looking for counterexamples" });
byId("stop").onclick = stop;
byId("output").onclick = byId("figure").onclick = showRule;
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
  if (key === "Enter" && (ctrlKey || metaKey || target.matches("#term, #seconds"))) run();
  if (key === "Escape" && !byId("rule").open) stop();
});
window.addEventListener("hashchange", restore);
const [left, unsaved] = JSON.parse(sessionStorage.getItem("unsaved") ?? "[]");
if (left === location.hash && left) history.replaceState(null, "", unsaved);
await restore();
if (offered.stamp) watchFiles();
