// Draws the grammar and the rules of a calculus.

import { copyButtons, offerCoq } from "./copying.js";
import { element } from "./editor.js";

function container(className, children) {
  const holder = element("div", className);
  holder.append(...children);
  return holder;
}

function inference({ premises, conclusion }, name) {
  const above = container("above", premises.map((premise) => element("span", "", premise)));
  const drawn = container("inference", [container("", [above, conclusion])]);
  if (name) drawn.appendChild(element("button", "rule", name)).ariaLabel = `Rule ${name}`;
  return drawn;
}

function production({ sort, variables, alternatives }) {
  const forms = container("", alternatives.map((text) => element("span", "alternative", text)));
  return [element("i", "", sort), element("span", "", `${variables} ::=`), forms];
}

export function drawFigure(holder, figure, calculus) {
  offerCoq(figure.coq);
  const section = (title, names) => [
    element("h3", "", title),
    container("rules", names.map((name) => inference(figure.rules[name], name))),
  ];
  holder.replaceChildren(container("grammar", figure.grammar.flatMap(production)));
  holder.append(...figure.judgements.flatMap(({ form, rules }) => section(form, rules)));
  if (figure.functions.length || figure.predicates.length) {
    holder.append(element("h3", "", "Auxiliary definitions"));
    holder.append(...figure.functions.map((text) => element("pre", "", text)));
    holder.append(container("rules", figure.predicates.map((clause) => inference(clause))));
  }
  if (figure.conjectures.length) holder.append(...section("Conjectures", figure.conjectures));
  holder.appendChild(element("p")).append("The whole calculus: ", copyButtons({ calculus }));
}
