// What a module exports once its `export *` are followed, and what several modules export together.
import { posix } from "node:path";
import type { Settings } from "../../model/settings.js";
import { problem } from "../../diagnostics/catalogue.js";
import { distinct, type Linked, meaningsOf, publicPart } from "../../link/index.js";
import { type Declaration, isType, isValue } from "../../model/declarations.js";
import { isBindable, toBindable, uniqueName } from "../../model/names.js";
import type { PublicExport, Source } from "../../model/project.js";
import type { Problem } from "../../model/source.js";
import type { LibraryType, Target } from "../../model/types.js";
import type { Entries } from "./entry.js";
import type { Folds } from "./fold.js";
import type { StandIns } from "./stand-ins.js";

export interface Offer {
  exports: PublicExport[];
  assigned?: Target;
  /** Dependencies that are passed on whole. */
  stars: LibraryType[];
}

export class Offers {
  readonly problems: Problem[] = [];
  /** The files that had a say. */
  readonly read = new Set<string>();

  constructor(
    readonly linked: Linked,
    readonly settings: Settings,
    readonly folds: Folds,
    readonly standIns: StandIns,
  ) {}

  /** `seen` holds the files whose exports are had already, and gains those that this one passes on. */
  of(file: string, seen = new Set<string>()): Offer {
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
    const { file } = declaration.home!;
    const whole = this.linked.surfaces.get(file)!.assigned?.target;
    return whole?.kind === "declared" && whole.declaration === declaration ? this.#own(file).exports : [];
  }

  /** All that the sources export, under one roof. What has no name in its own module goes by the name it is declared with. */
  ofAll({ sources, lead }: Entries): Offer {
    const seen = new Set(sources.map(({ file }) => file));
    const stars = new Map<string, LibraryType>();
    const claims: Claim[] = [];
    for (const source of sources) {
      const offer = this.of(source.file, seen);
      for (const star of offer.stars) stars.set(star.name.specifier!, star);
      const { assigned: target } = offer;
      const at = source.module.assigned?.at ?? { file: source.file, offset: 0 };
      for (const each of target ? [{ name: "default", target, at }] : [])
        claims.push(...this.#ofNameless(each, source));
      for (const each of offer.exports) {
        if (each.name === "default") claims.push(...this.#ofNameless(each, source));
        if (each.name !== "default" || source === lead)
          claims.push({ export: this.standIns.export(each), source, isSpare: target !== undefined });
      }
    }
    return { exports: this.#settle(claims), stars: [...stars.values()] };
  }

  #ofNameless(each: PublicExport, source: Source): Claim[] {
    return declaredNames(each.target, source, this.settings.rootDir).map((name, index) => ({
      export: this.standIns.export({ ...each, name }),
      source,
      isSpare: index > 0,
    }));
  }

  /** Values choose first, since their names are facts at run time. Then the first input wins. */
  #settle(claims: Claim[]): PublicExport[] {
    const rank = ({ export: each, isSpare }: Claim): number =>
      isSpare ? 2 : Number(each.typeOnly || !meaningsOf(each).includes("value"));
    const keysOf = (each: PublicExport): string[] => {
      const meanings = meaningsOf(each);
      return (meanings.length ? meanings : ["type"]).map((meaning) => `${meaning} ${each.name}`);
    };
    const holders = new Map<string, Claim>();
    const names = new Set(claims.map((claim) => claim.export.name));
    const settled = new Map<Claim, PublicExport>();
    const losers = new Map<unknown, Set<string>>();
    for (const claim of claims.toSorted((a, b) => rank(a) - rank(b))) {
      const each = claim.export;
      const keys = keysOf(each);
      const rival = keys.map((key) => holders.get(key)).find(Boolean);
      if (!rival) {
        for (const key of keys) holders.set(key, claim);
        settled.set(claim, each);
        continue;
      }
      const identity = identityOf(each.target);
      if (claim.isSpare || identityOf(rival.export.target) === identity || losers.get(identity)?.has(each.name))
        continue;
      losers.set(identity, (losers.get(identity) ?? new Set<string>()).add(each.name));
      // No value has the new name at run time, but a type may be called anything.
      const declaration = each.target.kind === "declared" ? each.target.declaration : undefined;
      const name =
        declaration && isType(declaration) ? uniqueName(toBindable(each.name), (one) => names.has(one)) : undefined;
      if (name) {
        names.add(name);
        settled.set(claim, { ...each, name, typeOnly: isValue(declaration!) });
      }
      const winner = posix.relative(posix.dirname(each.at.file), rival.source.file);
      this.problems.push(problem("export-clash", each.at, each.name, winner, name));
    }
    return claims.flatMap((claim) => settled.get(claim) ?? []);
  }

  #own(
    file: string,
  ): Omit<Offer, "stars"> & { stars: { star: Exclude<Target, { kind: "declared" }>; typeOnly: boolean }[] } {
    this.read.add(file);
    const source = this.linked.project.get(file)!;
    const { exports, assigned, stars } = publicPart(source, this.linked.surfaces.get(file)!, this.settings);
    const fold = source.module.handwritten && this.folds.of(source);
    return {
      assigned,
      exports: fold
        ? [...exports, ...fold.aliasExports].map((each) => ({ ...each, typeOnly: fold.typeOnlyNames.has(each.name) }))
        : exports,
      stars: stars.map((star) => ({ star, typeOnly: star.kind === "module" && !!fold?.typeOnlyStars.has(star.file) })),
    };
  }
}

interface Claim {
  export: PublicExport;
  source: Source;
  /** It can be reached in another way too, so it gives way without a word. */
  isSpare: boolean;
}

function identityOf(target: Target): unknown {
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

/** The name that `@alias` gives a default export, and its name in the code. The last resort is its file's. */
function declaredNames(target: Target, { file }: Source, rootDir: string): string[] {
  const declaration = target.kind === "declared" ? target.declaration : undefined;
  const path = declaration?.longnames?.at(-1);
  const alias = path?.steps.length === 1 && path.module === undefined ? path.steps[0]!.name : undefined;
  const inCode = declaration && !declaration.anonymous ? declaration.name : undefined;
  const names = [alias, inCode].filter((name): name is string => name !== undefined && isBindable(name));
  return names.length ? [...new Set(names)] : [nameOfModule(declaration?.home!.file ?? file, rootDir)];
}

/** `is-even.js` gives `isEven`, and so does `is-even/index.js`. The root's own name differs from machine to machine. */
export function nameOfModule(file: string, rootDir: string): string {
  const [stem, folder] = [posix.basename(file).replace(/\..*/, ""), posix.dirname(file)];
  return toBindable(stem === "index" && folder.startsWith(`${rootDir}/`) ? posix.basename(folder) : stem);
}
