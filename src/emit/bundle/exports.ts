// What a module exports once its `export *` are followed, and what several modules export together.
import { posix } from "node:path";
import type { Settings } from "../../model/settings.js";
import { problem } from "../../diagnostics/catalogue.js";
import { distinct, type Linked, meaningsOf, publicPart } from "../../link/index.js";
import { type Declaration, isType, isValue } from "../../model/declarations.js";
import { isBindable, toBindable, uniqueName } from "../../model/names.js";
import type { PublicExport, Source } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import type { LibraryType, ExportTarget } from "../../model/types.js";
import { PLATFORM_CLASSES } from "../../model/well-known.js";
import type { Entries } from "./entry.js";
import type { SplitFiles } from "./pieces.js";
import type { RepeatedTypedefs } from "./repeated-typedefs.js";

export interface ModuleExports {
  exports: PublicExport[];
  assigned?: ExportTarget;
  /** Dependencies that are passed on whole. */
  stars: LibraryType[];
}

export class ExportResolver {
  readonly problems: Problem[] = [];
  /** The files whose exports were read. */
  readonly read = new Set<string>();

  constructor(
    readonly linked: Linked,
    readonly settings: Settings,
    readonly splitFiles: SplitFiles,
    readonly repeated: RepeatedTypedefs,
  ) {}

  /** `seen` holds the files whose exports are already collected, and gains those that this one passes on. */
  of(file: string, seen = new Set<string>()): ModuleExports {
    let own = this.#own(file);
    // `module.exports = require("./other.js")`
    for (seen.add(file); own.assigned?.kind === "module" && !seen.has(own.assigned.file);) {
      seen.add(own.assigned.file);
      own = this.#own(own.assigned.file);
    }
    const { assigned, exports } = own;
    if (assigned?.kind === "declared" && exports.length === 0)
      return { assigned, exports: this.typesUnder(assigned.declaration), stars: [] };

    const stars = new Map<string, LibraryType>();
    const pending = own.stars.toReversed();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { star, typeOnly } = next;
      if (star.kind === "library") stars.set(star.name.specifier!, star);
      else if (!seen.has(star.file)) {
        seen.add(star.file);
        const other = this.#own(star.file);
        for (const each of other.exports)
          if (each.name !== "default") exports.push(typeOnly ? { ...each, typeOnly } : each);
        for (const each of other.stars.toReversed()) pending.push({ ...each, typeOnly: typeOnly || each.typeOnly });
      }
    }
    return { assigned, exports: withoutRepeats(distinct(exports)), stars: [...stars.values()] };
  }

  /** The types of the file that is `export =` this declaration, which consumers reach through its name. */
  typesUnder(declaration: Declaration): PublicExport[] {
    const { file } = declaration.home;
    const whole = this.linked.surfaces.get(file)!.assigned?.target;
    return whole?.kind === "declared" && whole.declaration === declaration ? this.#own(file).exports : [];
  }

  /** The exports of all the sources as those of one module. What has no name in its own module goes by the name it is declared with. */
  ofAll({ sources, lead }: Entries): ModuleExports {
    const seen = new Set(sources.map(({ file }) => file));
    const stars = new Map<string, LibraryType>();
    const candidates: Candidate[] = [];
    for (const source of sources) {
      const exported = this.of(source.file, seen);
      for (const star of exported.stars) stars.set(star.name.specifier!, star);
      const { assigned: target } = exported;
      const { namespace } = source.module;
      if (namespace && !target) {
        const whole = { ...namespace, target: { kind: "module", file: source.file } } as const;
        candidates.push({ export: whole, source, isOptional: false });
        exported.exports = exported.exports.filter((each) => !meaningsOf(each).includes("value"));
      }
      const at = source.module.assigned?.at ?? { file: source.file, offset: 0 };
      for (const each of target ? [{ name: "default", target, at }] : [])
        candidates.push(...this.#ofNameless(each, source));
      for (const each of exported.exports) {
        if (addsToPlatform(each)) continue;
        if (each.name === "default") candidates.push(...this.#ofNameless(each, source));
        if (each.name !== "default" || source === lead)
          candidates.push({ export: this.repeated.export(each), source, isOptional: target !== undefined });
      }
    }
    return { exports: this.#resolveClashes(candidates), stars: [...stars.values()] };
  }

  #ofNameless(each: PublicExport, source: Source): Candidate[] {
    return declaredNames(each.target, source, this.settings.rootDir).map((name, index) => ({
      export: this.repeated.export({ ...each, name }),
      source,
      isOptional: index > 0,
    }));
  }

  /** Values choose first, since their names are facts at run time. Then the first input wins. */
  #resolveClashes(candidates: Candidate[]): PublicExport[] {
    const rank = ({ export: each, isOptional }: Candidate): number =>
      isOptional ? 2 : Number(each.typeOnly || !meaningsOf(each).includes("value"));
    const keysOf = (each: PublicExport): string[] => {
      const meanings = meaningsOf(each);
      return (meanings.length ? meanings : ["type"]).map((meaning) => `${meaning} ${each.name}`);
    };
    const holders = new Map<string, Candidate>();
    const names = new Set(candidates.map((candidate) => candidate.export.name));
    const accepted = new Map<Candidate, PublicExport>();
    const clashed = new Map<unknown, Set<string>>();
    for (const candidate of candidates.toSorted((a, b) => rank(a) - rank(b))) {
      const each = candidate.export;
      const keys = keysOf(each);
      const holder = keys.map((key) => holders.get(key)).find(Boolean);
      if (!holder) {
        for (const key of keys) holders.set(key, candidate);
        accepted.set(candidate, each);
        continue;
      }
      const identity = identityOf(each.target);
      if (
        candidate.isOptional ||
        identityOf(holder.export.target) === identity ||
        clashed.get(identity)?.has(each.name)
      )
        continue;
      clashed.set(identity, (clashed.get(identity) ?? new Set<string>()).add(each.name));
      // No value has the new name at run time, but a type may be called anything.
      const declaration = each.target.kind === "declared" ? each.target.declaration : undefined;
      const name =
        declaration && isType(declaration) ? uniqueName(toBindable(each.name), (one) => names.has(one)) : undefined;
      if (name) {
        names.add(name);
        accepted.set(candidate, { ...each, name, typeOnly: isValue(declaration!) });
      }
      const winner = posix.relative(posix.dirname(each.at.file), holder.source.file);
      this.problems.push(problem("export-clash", each.at, each.name, winner, name));
    }
    return candidates.flatMap((candidate) => accepted.get(candidate) ?? []);
  }

  #own(file: string): Omit<ModuleExports, "stars"> & {
    stars: { star: Exclude<ExportTarget, { kind: "declared" }>; typeOnly: boolean }[];
  } {
    this.read.add(file);
    const source = this.linked.project.get(file)!;
    const { exports, assigned, stars } = publicPart(source, this.linked.surfaces.get(file)!, this.settings);
    const split = source.module.handwritten && this.splitFiles.of(source);
    return {
      assigned,
      exports: split
        ? [...exports, ...split.aliasExports].map((each) => ({ ...each, typeOnly: split.typeOnlyNames.has(each.name) }))
        : exports,
      stars: stars.map((star) => ({ star, typeOnly: star.kind === "module" && !!split?.typeOnlyStars.has(star.file) })),
    };
  }
}

interface Candidate {
  export: PublicExport;
  source: Source;
  /** The export can be reached in another way too, so a clash drops it without a report. */
  isOptional: boolean;
}

/** A script's `interface String`. In a module it would hide the platform's, and add nothing to it. */
function addsToPlatform({ name, target }: PublicExport): boolean {
  if (target.kind !== "declared" || !PLATFORM_CLASSES.has(name)) return false;
  return target.declaration.kind === "interface" && target.declaration.naming.anonymous === true;
}

function identityOf(target: ExportTarget): unknown {
  if (target.kind === "declared") return target.declaration;
  return target.kind === "module" ? target.file : JSON.stringify([target.name.specifier, target.name.path]);
}

/** Two `export *` may bring the same namespace of types, which `distinct` lets through. */
function withoutRepeats(exports: PublicExport[]): PublicExport[] {
  const namespaces = new Set<string>();
  return exports.filter(
    (each) => meaningsOf(each).length > 0 || (!namespaces.has(each.name) && namespaces.add(each.name)),
  );
}

/** The name that `@alias` gives a default export, and its name in the code. With neither, it is named after its file. */
function declaredNames(target: ExportTarget, { file }: Source, rootDir: string): string[] {
  const declaration = target.kind === "declared" ? target.declaration : undefined;
  const path = declaration?.naming.longnames?.at(-1);
  const alias = path?.steps.length === 1 && path.module === undefined ? path.steps[0]!.name : undefined;
  const inCode = declaration && !declaration.naming.anonymous ? declaration.name : undefined;
  const names = [alias, inCode].filter((name): name is string => name !== undefined && isBindable(name));
  return names.length ? [...new Set(names)] : [nameOfModule(declaration?.home.file ?? file, rootDir)];
}

/** `is-even.js` gives `isEven`, and so does `is-even/index.js`. The root's own name differs from machine to machine. */
export function nameOfModule(file: string, rootDir: string): string {
  const [stem, folder] = [posix.basename(file).replace(/\..*/, ""), posix.dirname(file)];
  return toBindable(stem === "index" && folder.startsWith(`${rootDir}/`) ? posix.basename(folder) : stem);
}
