// The two menus, and the examples that they put into the editor.

import { builtInWelcome, welcomeOf } from "./welcome.js";

const byId = (id) => document.getElementById(id);
const CALCULUS_ITEM = /^(\s*calculus\s+)([^\s/]+)/m;
// These read each other's texts.
const ONE_NOTATION = ["dsub", "dot", "pdot", "cdot"];

export class Examples {
  // `questionsOf` gives a query for each judgement of a calculus. `page` is told before and after a change.
  constructor(editor, questionsOf, page) {
    Object.assign(this, { editor, questionsOf, page, known: new Map(), untouched: new Set() });
    byId("example").onchange = ({ target }) => target.value && this.open(this.known.get(target.value));
    byId("calculus").onchange = ({ target }) => this.switchTo(target.value);
    // The menus' choices for each text that an example has replaced or brought.
    this.choices = new Map();
    editor.area.addEventListener("input", ({ inputType }) => this.edited(inputType));
    document.addEventListener("keydown", ({ key, ctrlKey, metaKey, target }) => {
      const isUndoing = (ctrlKey || metaKey) && /^[zy]$/i.test(key);
      if (isUndoing && target.matches("select, button, body")) editor.area.focus();
    });
  }

  offer({ calculi, examples, about }) {
    this.about = about;
    this.known.clear();
    byId("calculus").replaceChildren(...calculi.map((name) => new Option(name)));
    byId("example").replaceChildren(new Option("choose…", ""));
    const groups = new Map(calculi.map((name) => [name, []]));
    const add = (key, title, example) => {
      this.known.set(key, { ...example, key });
      this.untouched.add(example.program);
      groups.get(example.calculus).push(new Option(title, key));
    };
    for (const calculus of calculi) {
      about[calculus].examples.forEach((example, number) => add(`${calculus}/${number}`, example.title, { ...example, calculus }));
      this.untouched.add(builtInWelcome(about[calculus].base));
    }
    for (const [name, program] of Object.entries(examples)) {
      const calculus = program.match(CALCULUS_ITEM)?.[2] ?? "pdot";
      add(name, name, { program, calculus, term: /^def main\b/m.test(program) ? "main" : "" });
    }
    for (const [label, options] of groups) {
      if (options.length) byId("example").appendChild(Object.assign(document.createElement("optgroup"), { label })).append(...options);
    }
    this.choose(this.calculus ?? calculi[0]);
  }

  choose(calculus) {
    byId("calculus").value = this.calculus = calculus;
    const shown = [...this.known.values()].find((example) => example.calculus === calculus && example.program === this.editor.text);
    byId("example").value = shown?.key ?? "";
  }

  get isUntouched() {
    return !this.editor.text.trim() || this.untouched.has(this.editor.text);
  }

  async firstOf(calculus) {
    if (this.about[calculus].examples.length) return this.known.get(`${calculus}/0`);
    const { base } = this.about[calculus];
    const program = builtInWelcome(base) ?? welcomeOf(await this.questionsOf(calculus));
    this.untouched.add(program);
    return { calculus, program, term: "" };
  }

  noteChoices() {
    this.choices.set(this.editor.text, { calculus: this.calculus, term: byId("term").value });
  }

  open({ calculus, program, term }) {
    this.noteChoices();
    // The browser's Back button returns to what was in the editor.
    this.page.pushHistory();
    this.editor.replace(program);
    byId("term").value = term;
    this.choose(calculus);
    this.noteChoices();
    this.page.run();
  }

  async switchTo(calculus) {
    const reads = (name) => ONE_NOTATION.includes(this.about[name].base);
    if (this.isUntouched || !reads(calculus) || !reads(this.calculus)) {
      const example = await this.firstOf(calculus);
      if (byId("calculus").value === calculus) this.open(example);
      return;
    }
    const { base } = this.about[calculus];
    this.open({ calculus, program: this.editor.text.replace(CALCULUS_ITEM, `$1${base}`), term: byId("term").value });
  }

  edited(inputType) {
    const earlier = /^history/.test(inputType) && this.choices.get(this.editor.text);
    this.choose(earlier ? earlier.calculus : this.calculus);
    if (!earlier) return;
    byId("term").value = earlier.term;
    this.page.run();
  }
}
