// The dialog. It shows a rule, or what was copied as LaTeX or Coq.

import { element } from "./editor.js";
import { events } from "./server.js";

const dialog = document.getElementById("rule");
const [shown, status] = [dialog.querySelector("pre"), dialog.querySelector("[role=status]")];
const FORMATS = { latex: "LaTeX", coq: "Coq" };
let writing = null;
dialog.addEventListener("close", () => dialog.open || writing?.abort());

// The rules that can be copied as Coq; "" is the whole calculus. Without any, no derivation can.
let inCoq = [];
export function offerCoq(names) {
  inCoq = names;
  document.body.classList.toggle("without-coq", !names.length);
}

// `fields` say what is to be copied: a rule, a derivation, or else the whole calculus.
export function copyButtons(fields) {
  const holder = element("span", "copying");
  for (const [format, name] of Object.entries(FORMATS)) {
    if (format === "coq" && !fields.item && !inCoq.includes(fields.rule ?? "")) continue;
    const button = Object.assign(element("button", format, `Copy as ${name}`), { type: "button" });
    button.onclick = () => copy(fields, format);
    holder.append(button, " ");
  }
  return holder;
}

export function show(text, fields) {
  writing?.abort();
  shown.textContent = text;
  status.textContent = "";
  dialog.querySelector(".copying").replaceWith(copyButtons(fields));
  if (!dialog.open) dialog.showModal();
  dialog.querySelector("[autofocus]").focus();
}

async function copy(fields, format) {
  show("", fields);
  const { signal } = (writing = new AbortController());
  status.textContent = "writing";
  try {
    let text = "";
    for await (const event of events("export", { ...fields, format }, signal)) {
      if (event.kind === "error") throw new Error(event.message);
      text = event.text;
    }
    shown.textContent = text;
    getSelection().selectAllChildren(shown);
    // A browser may refuse the clipboard once the click is some seconds old.
    status.textContent = await navigator.clipboard.writeText(text).then(() => "copied", () => "copy it with Ctrl+C");
  } catch (error) {
    if (!signal.aborted) status.textContent = error.message;
  }
}
