import type { Position, Problem } from "../model/source.js";
import { problem } from "./catalogue.js";

/** For an inferred type that only a dependency's dependency exports. */
export function unlistedPackage(at: Position | undefined, name: string): Problem {
  const cause = `it needs the package "${name}", which package.json does not list`;
  const fix = 'List that package, or its types, under "dependencies". Or write the type in a comment.';
  return { ...problem("not-inferred", at, cause), fix };
}
