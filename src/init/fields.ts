// The fields of package.json, as they are to be.
import { posix } from "node:path";
import { isRecord } from "../model/json.js";
import type { Manifest } from "../package/manifest.js";
import { packageManagerOf } from "../package/package-managers.js";
import { subpathsOf, typesField } from "../package/targets.js";
import { starIn } from "../package/wildcards.js";
import { type Wanted, withTypes } from "./conditions.js";
import { withDeclarations } from "./files-field.js";
import type { Plan } from "./plan.js";
import { withBuildScripts } from "./scripts.js";

type Fields = Record<string, unknown>;

/** The conditions that Node meets, and the fields that name no platform. */
const GENERAL_CONDITIONS = new Set(["default", "import", "require", "node", "module-sync", "main", "module", "source"]);

export function typedFields(manifest: Manifest, plan: Plan, command: string): Fields {
  const fields = withTypesFields(manifest, plan);
  const scripts = isRecord(fields.scripts) ? fields.scripts : {};
  const built = withBuildScripts(scripts, command, packageManagerOf(manifest).startsWith("yarn"));
  return withField(fields, "scripts", built, ["files", "typesVersions", "exports", "types"]);
}

/** The fields that send consumers to the declarations, and that have those published. */
export function withTypesFields(manifest: Manifest, plan: Plan): Fields {
  let { fields } = manifest;
  if (subpathsOf(manifest).size) fields = { ...fields, exports: exportsOf(manifest, plan) };

  const types = typesOfSubpath(".", manifest, plan);
  const field = typesField(manifest);
  if (types && field?.path !== types)
    fields = withField(fields, String(field?.at[0] ?? "types"), `./${types}`, ["module", "main", "exports", "type"]);
  const versions = typesVersionsOf(manifest, plan, types);
  if (versions) fields = withField(fields, "typesVersions", versions, ["types", "typings", "exports"]);

  if (Array.isArray(fields.files)) fields = { ...fields, files: withDeclarations(fields.files, plan, manifest) };
  return fields;
}

/** A new key goes after the last of its `neighbours`, or else last. */
export function withField(fields: Fields, key: string, value: unknown, neighbours: string[]): Fields {
  const neighbour = Object.keys(fields).findLast((each) => neighbours.includes(each));
  if (Object.hasOwn(fields, key) || !neighbour) return { ...fields, [key]: value };
  const added = [key, value];
  return Object.fromEntries(
    Object.entries(fields).flatMap((entry) => (entry[0] === neighbour ? [entry, added] : [entry])),
  );
}

function exportsOf(manifest: Manifest, { entries }: Plan): unknown {
  const wanted = entries.flatMap(({ at, types: [given], wanted: path = given?.path }): Wanted | [] =>
    path ? { at, types: `./${path}`, isGiven: given?.path === path } : [],
  );
  const subpaths = [...subpathsOf(manifest)].map(([subpath, { value, at }]) => ({
    subpath,
    value: withTypes(value, at, wanted),
    isKeyed: at.length > 1 || (typeof value === "string" && wanted.length > 0),
  }));
  return subpaths[0]!.isKeyed
    ? Object.fromEntries(subpaths.map(({ subpath, value }) => [subpath, value]))
    : subpaths[0]!.value;
}

/** For resolvers that read no `exports`: the declarations in the format of `main`, which they would load. */
function typesOfSubpath(subpath: string, manifest: Manifest, { entries }: Plan): string | undefined {
  const { main } = manifest.fields;
  const format = typeof main === "string" ? manifest.formatOf(main) : "cjs";
  const typed = entries.filter((entry) => entry.subpath === subpath && entry.wanted);
  const outsideBrowser = typed.find(({ conditions }) => !conditions.includes("browser"));
  const general = typed.filter(({ conditions }) => conditions.every((key) => GENERAL_CONDITIONS.has(key)));
  return (general.find(({ path }) => manifest.formatOf(path) === format) ?? general[0] ?? outsideBrowser ?? typed[0])
    ?.wanted;
}

/** Without `typesVersions`, a consumer under `moduleResolution: node10` finds no subpath. */
function typesVersionsOf(manifest: Manifest, plan: Plan, root: string | undefined): Fields | undefined {
  const { typesVersions = { "*": {} } } = manifest.fields;
  if (!isRecord(typesVersions) || !isRecord(typesVersions["*"])) return undefined;
  const paths: (readonly [string, string[]])[] = [...subpathsOf(manifest).keys()].flatMap((subpath) => {
    const key = subpath.slice(2);
    const types = key && typesOfSubpath(subpath, manifest, plan);
    // The `types` field and real paths are looked up in this table too, so a pattern that catches them lets them through.
    const catchesMore = key.includes("*") && [root, "package.json"].some((path) => path && starIn(key, path));
    return types ? [[key, catchesMore ? [`./${types}`, subpath] : [`./${types}`]] as const] : [];
  });
  const old = typesVersions["*"];
  paths.push(...deepImportsOf(plan, root));
  const changed = paths.filter(
    ([key, [path]]) => ![old[key]].flat().some((each) => `./${posix.normalize(String(each))}` === path),
  );
  return changed.length ? { ...typesVersions, "*": { ...old, ...Object.fromEntries(changed) } } : undefined;
}

/** Without `exports`, consumers may import any file, and TypeScript looks for its declarations only beside it. */
function deepImportsOf({ deepImports, outDir }: Plan, root: string | undefined): [string, string[]][] {
  if (deepImports === undefined || !outDir) return [];
  const key = posix.join(deepImports, "*");
  return [[key, [`./${posix.join(outDir, "*")}`, ...(root && starIn(key, root) ? [`./${key}`] : [])]]];
}
