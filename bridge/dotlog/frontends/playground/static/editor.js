// Line numbers, colours and error marks, drawn beneath a transparent text area.

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|[\p{L}_][\p{L}\p{N}_']*|[^]/gu;
const KEYWORD = /^(calculus|type|assume|def|ask|all|forall|mu|fun|lambda|new|let|in|case|of|else|val|[∀μλν?])$/;

export function element(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function kindOf(token, keywords) {
  if (/^\/[/*]/.test(token)) return "comment";
  if (KEYWORD.test(token) || keywords.has(token)) return "keyword";
  return /^[\p{Lu}⊤⊥]/u.test(token) ? "label" : "";
}

export class Editor {
  constructor(area, colours) {
    Object.assign(this, { area, colours, marks: [], keywords: new Set() });
    area.addEventListener("input", () => this.clear());
    area.addEventListener("scroll", () => (colours.scrollTop = area.scrollTop));
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.clear();
  }

  // As an edit of the user's own, so that Ctrl+Z takes it back. That needs the focus for a moment.
  replace(text) {
    if (text === this.text) return;
    const focused = document.activeElement;
    this.area.focus({ preventScroll: true });
    this.area.select();
    if (!document.execCommand("insertText", false, text)) this.text = text;
    this.area.setSelectionRange(0, 0);
    this.area.scrollTop = 0;
    focused.focus({ preventScroll: true });
  }

  useTokens(tokens) {
    this.keywords = new Set(tokens.filter((token) => /^\p{Ll}/u.test(token)));
    this.draw();
  }

  clear() {
    this.marks = [];
    this.draw();
  }

  // The server counts columns in characters, and a string counts UTF-16 units.
  offset(line, column) {
    const lines = this.text.split("\n");
    const start = [...(lines[line - 1] ?? "")].slice(0, column - 1).join("");
    return [...lines.slice(0, line - 1), start].join("\n").length;
  }

  mark(line, column) {
    this.marks.push(Math.min(this.offset(line, column), this.text.trimEnd().length - 1));
    this.draw();
  }

  goTo(line, column) {
    const offset = this.offset(line, column);
    this.area.focus();
    this.area.setSelectionRange(offset, offset);
  }

  draw() {
    const drawn = document.createDocumentFragment();
    let line = drawn.appendChild(element("div", "line"));
    for (const { 0: token, index } of this.text.matchAll(TOKEN)) {
      const wrong = this.marks.some((mark) => index <= mark && mark < index + token.length);
      const kind = wrong ? "wrong" : kindOf(token, this.keywords);
      token.split("\n").forEach((piece, number) => {
        if (number) line = drawn.appendChild(element("div", "line"));
        if (piece) line.append(kind ? element("span", kind, piece) : piece);
      });
    }
    drawn.normalize();
    this.colours.replaceChildren(drawn);
    this.colours.scrollTop = this.area.scrollTop;
  }
}
