// The data in view: columns with their frequent values, links in both directions, and the ontology's branches.

import { Follower, post } from "../../common/api.js";
import { byId, count, element, fill } from "../../common/dom.js";
import { errorNotice } from "../../common/notices.js";
import { comparisonIn, isChosen, toggled } from "../box/editing.js";
import { beginCondition, columnsOf } from "../box/field.js";
import { rangeControl } from "./histogram.js";

const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

const number = (value) => element("span.hint", {}, value.toLocaleString("en"));

/** One stop for Tab, with the arrow keys inside, or the answers would be a hundred stops away. */
function toolbar(label, buttons) {
  const node = element("div.values", { role: "toolbar", "aria-label": label }, buttons);
  const rest = (chosen) => buttons.forEach((each) => (each.tabIndex = each === chosen ? 0 : -1));
  node.addEventListener("focusin", ({ target }) => rest(target));
  node.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(STEPS, event.key)) return;
    event.preventDefault();
    buttons.at((buttons.indexOf(event.target) + STEPS[event.key]) % buttons.length).focus();
  });
  rest(buttons[0]);
  return node;
}

function section(title, note, ...content) {
  const heading = element("summary", {}, element("span", {}, title), note && element("span.hint", {}, note));
  return element("details.facet", { open: "", "data-heading": title }, heading, content);
}

/** Sets the panel up, and returns the function that makes it follow a state and its reply. */
export function dataPanel(first, edit) {
  const overviews = new Follower("overview");
  let [table, conditions] = [null, []];
  // The links that were followed, and for each control on view, how it shows the conditions.
  let [trail, controls] = [[], []];
  const question = () => ({ table: table || null, path: trail.map(({ step }) => step) });

  function watch(show) {
    controls.push(show);
    show(conditions);
  }

  function choice(text, amount, spellings) {
    const onclick = () => edit((all) => toggled(all, spellings));
    const button = element("button.choice", { onclick, title: text }, element("span", {}, text), " ", number(amount));
    watch((all) => button.setAttribute("aria-pressed", isChosen(all, spellings)));
    return button;
  }

  function linkButton(text, step, title, ...more) {
    return element("button.link.follow", { onclick: () => open([...trail, { step, title }], true) }, text, more);
  }

  /** Two annotations ask for both, as `some` does, where two cells' values ask for either. */
  function column({ heading, distinct, values, histogram, link }, isAnnotation) {
    const asked = ({ condition }) => {
      const { subject, rest } = comparisonIn(condition) ?? {};
      return isAnnotation && subject ? [`${subject} some ${rest}`, condition] : [condition];
    };
    const buttons = values.map((each) => choice(each.text, each.count, asked(each)));
    const own = trail.length ? null : /^\p{L}\w*$/u.test(heading) ? heading : `'${heading.replace(/['\\]/g, "\\$&")}'`;
    const subject = (values.length && comparisonIn(values[0].condition)?.subject) || own;
    if (!histogram && subject && distinct > values.length) {
      const names = { "aria-label": `Find a value of ${heading}`, onclick: () => beginCondition(`${subject} = `) };
      buttons.push(element("button.link", names, "Find…"));
    }
    const range = histogram && rangeControl(heading, histogram, !values.length, edit);
    if (range) watch(range.show);
    return section(
      heading,
      !histogram && count(distinct, "value"),
      buttons.length > 0 && toolbar(heading, buttons),
      range?.node,
      link && linkButton(`Columns of ${link.table ?? heading} →`, link.step, heading),
    );
  }

  function branch(own) {
    const below = element("ul.branches", { hidden: "" });
    const unfold = async () => {
      below.hidden = !below.hidden;
      opener.setAttribute("aria-expanded", !below.hidden);
      if (below.hidden || below.querySelector(".choice")) return;
      const reply = await post("overview", { ...question(), branch: own.branch });
      fill(below, reply.error ? element("li", {}, errorNotice(reply.error)) : branchItems(reply.branches, reply.more_branches));
    };
    const names = { "aria-label": `Branches of ${own.label}`, "aria-expanded": false, onclick: unfold };
    const opener = own.branch ? element("button.icon.twist", names) : element("span.twist");
    const spellings = trail.length ? [own.condition] : [own.condition, own.id];
    return element("li", {}, element("div.branch", {}, opener, choice(own.label, own.count, spellings)), below);
  }

  function branchItems(branches, more) {
    return [branches.map(branch), more > 0 && element("li.hint", {}, `and ${more} rarer ones, which you can type`)];
  }

  function draw(overview) {
    controls = [];
    const { backward = [], branches = [], error } = overview;
    const columns = columnsOf(overview);
    const roles = [...new Set(branches.map(({ role }) => role))];
    const tree = (role) => {
      const more = role === roles.at(-1) ? overview.more_branches : 0;
      return element("ul.branches", {}, branchItems(branches.filter((each) => each.role === role), more));
    };
    const back = (each) => {
      const title = each.table ?? each.column;
      return element("li", {}, linkButton(`← ${title}`, each.step, title, " ", element("span.hint", {}, `by ${each.column}`)));
    };
    const sections = columns.map((each) => column(each, !overview.table && roles.includes(each.heading)));
    // A column's branches stand with its values. Classes of the rows themselves have no column.
    const others = roles.flatMap((role) => {
      const home = sections[columns.findIndex(({ heading }) => heading === role)];
      home?.append(element("p.hint", {}, "By branch"), tree(role));
      return home ? [] : section(role ?? "Kinds", "", tree(role));
    });
    fill(
      byId("facets"),
      error && errorNotice(error),
      backward.length > 0 && section("Linked from", "", element("ul.backward", {}, backward.map(back))),
      sections.filter((_, place) => columns[place].kind !== "id"),
      others,
    );
    const titles = [overview.table ?? (table || "The data"), ...trail.map(({ title }) => title)];
    const crumb = (title, place) =>
      place < trail.length
        ? [element("button.link", { onclick: () => open(trail.slice(0, place), true) }, title), element("span.quiet", {}, " › ")]
        : element("h2", { tabindex: -1 }, title);
    const counted = trail.length && !error ? `Counts are rows of ${titles[0]}.` : "Click a value to ask for it.";
    fill(byId("trail"), titles.map(crumb), element("p.hint", {}, counted));
    byId("facets").scrollTop = 0;
  }

  function open(steps, takesFocus = false) {
    overviews.cancel();
    const arrive = (overview) => {
      trail = steps;
      draw(overview);
      if (takesFocus) byId("trail").querySelector("h2").focus();
    };
    if (!steps.length && !first.error && (!table || table === first.table)) return arrive(first);
    overviews.ask({ table: table || null, path: steps.map(({ step }) => step) }, 0, arrive);
  }

  return (state, reply) => {
    if (state.table !== table) {
      table = state.table;
      open([]);
    }
    // Until the box has been read, a control would fall back to what it showed before.
    if (reply?.state.text !== state.text || !reply.conditions) return;
    conditions = reply.conditions;
    for (const show of controls) show(conditions);
  };
}
