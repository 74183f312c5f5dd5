// Which of TypeScript's own libraries a consumer has. A library is named as in `lib`: `es2021.weakref`.

/** The libraries that a consumer has by default, or through its `target`. */
const USUAL_LIBRARY = /^(es|dom|decorators|scripthost|webworker\.importscripts)/;
/** TypeScript 5.9 knows the parts of later editions only as parts of `esnext`. */
const LAST_COMMON_EDITION = 2024;
const EDITIONS = new Map([
  ["es5", 2009],
  ["es6", 2015],
  ["es7", 2016],
  ["esnext", Infinity],
]);

export const isDom = (library: string): boolean => library.startsWith("dom");
export const isWorker = (library: string): boolean => /^webworker(?!\.importscripts)/.test(library);

/** `stated` is the project's `lib`, which it may ask of its consumers too. */
export function consumersHave(library: string, stated: string[] | undefined): boolean {
  if (!stated) return USUAL_LIBRARY.test(library);
  // Few consumers of a worker's library have its `lib`, since the code that starts the worker needs the DOM.
  if (isWorker(library)) return false;
  if (isDom(library)) return stated.some(isDom);
  if (stated.includes(library) || library.startsWith("decorators")) return true;
  const editions = stated.filter((each) => !each.includes(".")).map(editionOf);
  return [EDITIONS.get("es5")!, ...editions].some((edition) => edition >= editionOf(library));
}

/** The name by which every supported version of TypeScript knows a library. */
export function commonName(library: string): string {
  return editionOf(library) > LAST_COMMON_EDITION ? library.replace(/^es\d+/, "esnext") : library;
}

/** NaN for a library of a host. */
function editionOf(library: string): number {
  const [whole = ""] = library.split(".");
  return EDITIONS.get(whole) ?? Number(whole.replace(/^es/, ""));
}
