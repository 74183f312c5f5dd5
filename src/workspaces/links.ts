// Which of a package's dependencies are its siblings. It may know one by another name.
import { isRecord } from "../model/json.js";
import { DEPENDENCY_FIELDS } from "../project/dependencies.js";
import type { Manifest } from "../project/packages.js";
import { absolute } from "../project/paths.js";

interface Named {
  name: string;
  folder: string;
}

/** `workspace:zinc@*`, `npm:@metals/zinc@1`, `npm:zinc` */
const ALIAS = /^(?:workspace:(?=.+@)|npm:(?![\d^~<>=*]))((?:@[^/@]+\/)?[^/@]+)(?:@|$)/;
/** `workspace:../zinc`, `file:../zinc`. Yarn also has `workspace:packages/zinc`, from the root. */
const PATH = /^(?:(?:workspace|file|link|portal):|(?=\.\.?\/))(.+)$/;

/** The siblings' own names, by the names under which the package in `folder` imports them. */
export function siblingsOf(manifest: Manifest, folder: string, all: Named[], root: string): Map<string, string> {
  const siblingFor = (name: string, range: string): Named | undefined => {
    const alias = ALIAS.exec(range)?.[1];
    const path = alias ? undefined : PATH.exec(range)?.[1];
    const places = path ? [folder, root].map((start) => absolute(start, path)) : [];
    const byPath = places.flatMap((place) => all.filter((each) => each.folder === place));
    return byPath[0] ?? all.find((each) => each.name === (alias ?? name));
  };
  const listed = DEPENDENCY_FIELDS.flatMap((key) => Object.entries(isRecord(manifest[key]) ? manifest[key] : {}));
  return new Map(
    listed.flatMap(([name, range]) => {
      const sibling = siblingFor(name, String(range));
      return sibling ? [[name, sibling.name] as const] : [];
    }),
  );
}
