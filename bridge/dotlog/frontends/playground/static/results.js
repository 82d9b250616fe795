// Draws the events of a run. Only `tree` and `picture` are markup; the server escapes their text.

import { copyButtons } from "./copying.js";
import { element } from "./editor.js";

const FINDINGS = { no: "refuted", untested: "not tested" };

// A tree that is wider than its place is scrolled to its conclusion, once it is first shown.
const centring = new ResizeObserver((entries) => {
  for (const { target: proof } of entries.filter(({ target }) => target.clientWidth)) {
    centring.unobserve(proof);
    const [frame, claim] = [proof, proof.querySelector(".claim > span")].map((part) => part.getBoundingClientRect());
    proof.scrollLeft += claim.left - frame.left - Math.max(0, frame.width - claim.width) / 2;
  }
});

function markup(className, html) {
  const holder = element("div", className);
  holder.innerHTML = html;
  for (const name of holder.querySelectorAll(".rule")) {
    name.replaceWith(element("button", "rule", name.textContent));
  }
  holder.querySelectorAll(".proof").forEach((proof) => centring.observe(proof));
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

// `fields` are those of the run. `page` asks for more answers, and opens queries in the editor.
export class Results {
  constructor(output, editor, fields, page) {
    Object.assign(this, { output, editor, fields, page });
  }

  card(title) {
    this.current = element("article");
    this.current.append(element("h2", "", title));
    this.output.append(this.current);
    return this.current;
  }

  tree(html, answer = "") {
    const drawn = markup("", html);
    if (drawn.querySelector(".proof")) drawn.append(copyButtons({ ...this.query, answer }));
    return drawn;
  }

  def({ text }) {
    this.output.append(element("p", "def", text));
  }

  warning({ text }) {
    this.output.append(element("p", "warning", `warning: ${text}`));
  }

  ask({ text, item }) {
    this.card(text);
    this.query = { ...this.fields, item: String(item) };
  }

  note({ text }) {
    if (!this.shown) this.current.append(element("p", "note", text));
  }

  answer({ text, tree }) {
    if (this.shown?.has(text)) return;
    const answer = element("details", "answer");
    answer.append(element("summary", "", text), this.tree(tree, text));
    this.current.insertBefore(answer, this.current.querySelector(".more"));
  }

  verdict({ verdict, text, tree, picture, more }) {
    const card = this.current;
    card.querySelectorAll(".verdict, .ending").forEach((old) => old.remove());
    card.querySelector("h2").after(element("p", `verdict ${verdict}`, verdict));
    if (text) card.append(element("pre", "ending", text));
    if (tree) card.append(this.tree(tree));
    if (picture) card.append(markup("picture", picture));
    const button = card.querySelector(".more") ?? card.appendChild(element("button", "more", "More answers"));
    const query = { ...this.query, pages: String(Number(this.query.pages) + 1) };
    button.onclick = async () => {
      // Two requests at once would add each answer twice.
      if (button.ariaBusy) return;
      button.ariaBusy = "true";
      await this.page.askForMore(query, this.continuing(card, query));
      button.ariaBusy = null;
    };
    if (!more) button.remove();
  }

  // Adds to a card the answers that it lacks, and leaves the rest of the page alone.
  continuing(card, query) {
    const shown = new Set([...card.querySelectorAll(".answer > summary")].map((summary) => summary.textContent));
    return Object.assign(new Results(this.output, this.editor, this.fields, this.page), { current: card, query, shown });
  }

  progress({ text, share }) {
    this.meter ??= this.output.appendChild(element("div", "progress"));
    const bar = element("progress");
    if (share !== undefined) bar.value = share;
    this.meter.replaceChildren(bar, element("pre", "", text));
  }

  finding({ name, verdict, text, queries }) {
    const card = this.card(name);
    const isRefuted = verdict === "no";
    card.append(element("p", `verdict ${isRefuted ? "no" : "unknown"}`, FINDINGS[verdict] ?? "not refuted"), element("pre", "", text));
    if (!queries) return;
    const button = card.appendChild(element("button", "", `Open the ${isRefuted ? "counterexample" : "suspect"} as queries`));
    button.onclick = () => this.page.open({ calculus: this.fields.calculus, program: queries, term: "" });
  }

  end() {
    this.meter?.remove();
  }

  reduction(event) {
    this.card(`reduce ${event.text}`).append(...stepper(event));
  }

  error({ message, field, line, column }) {
    const inEditor = field === "program";
    const note = element("button", "error", inEditor ? `line ${line}, column ${column}: ${message}` : message);
    if (inEditor) this.editor.mark(line, column);
    note.onclick = () => (inEditor ? this.editor.goTo(line, column) : document.getElementById(field)?.focus());
    this.output.append(note);
  }
}
