// The dialog of examples and of the visitor's drafts.

import { examples } from "treacle:catalog";
import { withCode } from "viewer/cards.js";
import { fill, find, make } from "viewer/dom.js";
import type { Example } from "../engine/protocol.ts";
import { type Draft, type Showing, discard, drafts } from "./drafts.ts";
import { type Visit, type Work, builtIn, workOf } from "./work.ts";

const dialog = find("#gallery") as HTMLDialogElement;

export const WELCOME: Visit = {
  work: workOf({
    language: "scheme",
    program: {
      name: "welcome.scm",
      text: `; Press Next to take a step.
; Change the program, and the steps follow.

(define (square n)
  (* n n))

(define (sum-of-squares a b)
  (+ (square a) (square b)))

(sum-of-squares 3 4)
`,
    },
  }),
  position: "",
};

const OWN_SUGAR: Visit = {
  work: workOf({
    language: { name: "mine.lang", text: "language mine\nextends lambda\n\n; Change the right side, and the rules follow.\nsugar (From e1 e2) = (- e2 e1)\n" },
    program: { name: "from.tr", text: "(From (+ 1 2) (* 2 5))\n" },
  }),
  position: "tab=rules",
};

/** The folders of `examples/` that most visitors come for. */
const FIRST_FOLDERS = ["scheme", "python", "pyret"];

const POSITIONS: Record<Example["command"], string> = {
  step: "",
  derive: "tab=run&result=derive",
  type: "tab=run&result=type",
  check: "tab=check&random=30",
};

function visitTo({ project, command }: Example): Visit {
  return { work: workOf(project), position: POSITIONS[command] };
}

function folderOf({ path }: Example): string {
  return path.slice(0, path.indexOf("/"));
}

export function isExample({ program }: Work): boolean {
  return [WELCOME.work, OWN_SUGAR.work, ...examples.map(({ project }) => project)].some((one) => one.program.text && one.program.text === program.text);
}

/** The first example in a built-in language. */
export function exampleIn(language: string | null): Visit | undefined {
  const example = examples.find(({ project }) => project.language === language);
  return language === WELCOME.work.language ? WELCOME : example && visitTo(example);
}

export function openGallery(open: (showing: Showing) => void): void {
  const entry = (title: string, summary: string, showing: Showing) => {
    const { text } = showing.work.program;
    const about = summary ? make("span", "", ...withCode(summary)) : make("code", "", text.trim().slice(0, 100));
    const button = make("button", "entry", make("strong", "", title), about);
    button.addEventListener("click", () => {
      dialog.close();
      open(showing);
    });
    return make("li", "", button);
  };
  const draftEntry = (draft: Draft) => {
    const { name } = draft.work.program;
    const item = entry(name, "", { work: draft.work, position: "", draft });
    const remove = Object.assign(make("button", "quiet", "Delete"), { ariaLabel: `Delete ${name}` });
    remove.addEventListener("click", () => {
      if (!confirm(`Delete ${name} from this browser?`)) return;
      discard(draft);
      item.remove();
      find("button", dialog).focus();
    });
    const time = new Date(draft.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    item.append(make("p", "remark", time, remove));
    return item;
  };
  const shelf = (title: string, about: string, items: HTMLElement[]) =>
    items.length > 0 ? [make("h3", "", title), make("p", "remark", ...withCode(about)), make("ul", "", ...items)] : [];
  const folders = [...new Set([...FIRST_FOLDERS, ...examples.map(folderOf)])].flatMap((folder) => {
    const items = examples.filter((one) => folderOf(one) === folder).map((example) => {
      const item = entry(example.path.slice(folder.length + 1), example.summary, visitTo(example));
      item.dataset.example = example.path;
      return item;
    });
    return shelf(folder, builtIn(folder)?.summary ?? "", items);
  });
  fill(find("#shelves"), [
    ...shelf("Start here", "", [
      entry("Step a program", "Two small procedures in Scheme.", WELCOME),
      entry("Design a language", "Write a sugar, and see the rules that are derived for it.", OWN_SUGAR),
    ]),
    ...shelf("Your work", "This browser keeps whatever you have edited.", drafts().map(draftEntry)),
    ...folders,
  ]);
  dialog.showModal();
}
