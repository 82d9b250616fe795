// Draws the events of a run. Only `tree` and `picture` are markup; the server escapes their text.

import { element } from "./editor.js";

function markup(className, html) {
  const holder = element("div", className);
  holder.innerHTML = html;
  for (const name of holder.querySelectorAll(".rule")) {
    name.replaceWith(element("button", "rule", name.textContent));
  }
  return holder;
}

function stepper({ steps, outcome, end }) {
  const [back, forward] = [element("button", "", "Back"), element("button", "", "Step")];
  const [place, rule, term] = [element("span"), element("button", "rule"), element("pre", "term")];
  const ending = element("pre", outcome, end);
  let index = 0;
  const go = (by) => {
    index = Math.max(0, Math.min(steps.length - 1, index + by));
    place.textContent = ` ${index} of ${steps.length - 1} `;
    rule.textContent = steps[index].rule;
    rule.hidden = !steps[index].rule;
    term.textContent = steps[index].term;
    ending.hidden = index < steps.length - 1;
  };
  back.onclick = () => go(-1);
  forward.onclick = () => go(1);
  go(0);
  return [back, " ", forward, place, rule, term, ending];
}

export class Results {
  constructor(output, editor, askForMore) {
    Object.assign(this, { output, editor, askForMore });
  }

  card(title) {
    this.current = element("article");
    this.current.append(element("h2", "", title));
    this.output.append(this.current);
    return this.current;
  }

  def({ text }) {
    this.output.append(element("p", "def", text));
  }

  ask({ text }) {
    this.card(text);
  }

  note({ text }) {
    this.current.append(element("p", "note", text));
  }

  answer({ text, tree }) {
    const answer = element("details", "answer");
    answer.append(element("summary", "", text), markup("", tree));
    this.current.append(answer);
  }

  verdict({ verdict, text, tree, picture, more }) {
    this.current.querySelector("h2").after(element("p", `verdict ${verdict}`, verdict));
    if (text) this.current.append(element("pre", "", text));
    if (tree) this.current.append(markup("", tree));
    if (more) this.current.appendChild(element("button", "more", "More answers")).onclick = this.askForMore;
    if (picture) this.current.append(markup("picture", picture));
  }

  reduction(event) {
    this.card(`reduce ${event.text}`).append(...stepper(event));
  }

  error({ message, field, line, column }) {
    const inEditor = field === "program";
    const note = element("button", "error", inEditor ? `line ${line}, column ${column}: ${message}` : message);
    if (inEditor) this.editor.mark(line, column);
    note.onclick = () => (inEditor ? this.editor.goTo(line, column) : document.getElementById("term").focus());
    this.output.append(note);
  }
}
