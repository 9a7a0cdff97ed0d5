// Links to the public pages of well-known ids. Nothing is fetched until someone follows one.

import { element } from "../../common/dom.js";

const OBO = "BFO|BTO|CHEBI|CL|DOID|ECO|ENVO|FBbt|FOODON|FYPO|GO|HP|MA|MAXO|MONDO|MP|NCBITaxon|OBI|PATO|PO|PR|RO|SO|UBERON|ZFA";
const PAGES = [
  [/^O?MIM:(\d{6})$/, "https://omim.org/entry/$1"],
  [/^(?:ORPHA|Orphanet):(\d+)$/, "https://www.orpha.net/en/disease/detail/$1"],
  [/^UniProt(?:KB)?:([A-Z0-9]{6,10})(?:-\d+)?$/, "https://www.uniprot.org/uniprotkb/$1"],
  [new RegExp(`^(${OBO}):(\\d+)$`), "https://purl.obolibrary.org/obo/$1_$2"],
];

/** Null for any other id. */
export function publicLink(id) {
  const page = id && PAGES.find(([pattern]) => pattern.test(id));
  if (!page) return null;
  const attributes = { href: id.replace(...page), target: "_blank", rel: "noreferrer", title: "Open its public page" };
  return element("a.public", { ...attributes, "data-key": `Page ${id}` }, id);
}
