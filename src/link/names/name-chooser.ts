// Decides which of its meanings a written name has: the file's, the project's, a package's or the platform's.
import { posix } from "node:path";
import { problem } from "../../diagnostics/catalogue.js";
import { simpleName } from "../../model/build-types.js";
import { type Declaration, isType } from "../../model/declarations.js";
import { pathText } from "../../model/names.js";
import type { LibraryAnswer, Source } from "../../model/project.js";
import type { NameType } from "../../model/types.js";
import { declarationOf, type Entity } from "./entities.js";
import type { Found, Names } from "./names.js";
import { globalEntity } from "./questions.js";
import type { Site } from "./site.js";

/** Lower-case globals such as `event` and `name` are usually a mistake in a type. These are the exceptions. */
const GLOBAL_VALUES = new Set(["console", "document", "fetch", "globalThis", "navigator", "process", "window"]);

function isLikelyGlobalValue([first = "", ...rest]: string[]): boolean {
  return rest.length > 0 || /^\p{Lu}/u.test(first) || GLOBAL_VALUES.has(first);
}

/** Every comment uses these, so a class of such a name, as an interpreter has, counts only where it is in scope. */
const BASIC_TYPES = new Set(["Array", "Boolean", "Function", "Number", "Object", "String"]);

function meansBasicType(type: NameType, { certain, elsewhere }: Found, { within, role, isInferred }: Site): boolean {
  if (isInferred || type.query || !BASIC_TYPES.has(simpleName(type) ?? "")) return false;
  const declared = declarationOf(certain ?? elsewhere);
  // A class cannot be made only from itself.
  return declared?.kind === "class" && (!certain || (declared === within && role !== "result"));
}

/** Who has a type under a name that its own file does not settle. */
interface Claims {
  isProjectType: boolean;
  isPlatformType: boolean;
  /** The author would have imported the project's type, had it been meant. */
  wouldBeImported: boolean;
  /** The platform's type is meant, even if the project has one too. */
  prefersPlatform: boolean;
}

/** `elsewhere` is what another input has under the name, and `answer` is what the platform has, if it was asked. */
function claimsOn(
  { path, args, query }: NameType,
  source: Source,
  elsewhere: Entity | undefined,
  answer: LibraryAnswer | undefined,
  isSynonym: boolean,
): Claims {
  const declared = declarationOf(elsewhere);
  const isInProject = elsewhere !== undefined && elsewhere.kind !== "missing";
  const isProjectType = isInProject && (query === true || !declared || isType(declared));
  const isPlatformType = answer ? answer[query ? "isValue" : "isType"] : !isProjectType && !isSynonym;
  const fitsProject = !declared || args.length <= declared.typeParameters.length;
  const fitsPlatform = !answer || args.length <= answer.arity[1];
  // A file that is written for TypeScript's checker or for Closure's imports the types of other files.
  const importsTypes = !source.isClassic || source.module.isClosure === true;
  const wouldBeImported = importsTypes && fitsPlatform && !declared?.meaning?.global;
  const fitsOnlyPlatform = fitsPlatform && !fitsProject;
  const prefersPlatform = isPlatformType && (fitsOnlyPlatform || path.external === true || wouldBeImported);
  return { isProjectType, isPlatformType, wouldBeImported, prefersPlatform };
}

export class NameChooser {
  /** The objects that something mixes in or implements. */
  readonly #supertypes = new Set<Declaration>();

  constructor(
    readonly names: Names,
    readonly answerFor: (entity: Entity & { kind: "library" }) => LibraryAnswer | undefined,
  ) {}

  choose(type: NameType, site: Site, isSynonym = false): Entity | undefined {
    const local = type.query ? undefined : this.names.typeInScope(type.path, site.source, site.offset);
    if (local) return local;
    const found = this.names.find(type.path, site.source, type.query ? "value" : "type", site.within);
    const { certain, elsewhere } = found;
    const platform = globalEntity(type.path);
    if (meansBasicType(type, found, site)) return isSynonym ? undefined : platform;
    if (certain) return this.#yieldsTo(certain, platform, type) ? platform : certain;
    if (site.isInferred) return (elsewhere && this.names.writtenGlobal(type, site.source)) ?? platform;

    const claims = claimsOn(type, site.source, elsewhere, this.answerFor(platform), isSynonym);
    if (claims.isProjectType && !claims.prefersPlatform) return this.#chosenInProject(found, type, site);
    if (isSynonym) return undefined;
    const supertype = this.#supertypeObject(found, type, site, claims.wouldBeImported);
    if (supertype) return supertype;
    if (!claims.isProjectType) {
      const exported = this.#firstThatFits(this.names.inPackages(type.path, site.source), type);
      if (exported) return exported;
    }
    return claims.isPlatformType ? platform : this.#chooseWithoutType(found, platform, type, site);
  }

  /** An object that is mixed in or implemented is meant by its name, even if the platform has a type of that name. */
  #supertypeObject(
    { localValue, elsewhere }: Found,
    type: NameType,
    { role }: Site,
    wouldBeImported: boolean,
  ): Entity | undefined {
    const value = localValue ?? elsewhere;
    const object = declarationOf(value);
    if (object?.kind !== "object" || type.args.length > 0) return undefined;
    if (role === "mixin" || (localValue && role === "interface")) this.#supertypes.add(object);
    const isInScope = localValue !== undefined || !wouldBeImported;
    return isInScope && this.#supertypes.has(object) ? value : undefined;
  }

  /** A name that is no type of the project's or the platform's may be a value, or an imported package's type. */
  #chooseWithoutType(
    found: Found,
    platform: Entity & { kind: "library" },
    type: NameType,
    site: Site,
  ): Entity | undefined {
    const { localValue, elsewhere } = found;
    if (localValue) return localValue;
    if (this.answerFor(platform)?.isValue && isLikelyGlobalValue(platform.name.path)) return platform;
    if (elsewhere && elsewhere.kind !== "missing") return this.#chosenInProject(found, type, site);
    return this.#firstThatFits(this.names.imported.candidates(type.path, site.source), type) ?? elsewhere;
  }

  /**
   * The platform's type is preferred to one nested in the comment's owner, if only the platform's takes the
   * arguments.
   */
  #yieldsTo(entity: Entity, platform: Entity & { kind: "library" }, { path, args }: NameType): boolean {
    const nested = declarationOf(entity);
    if (!nested?.home.owner || path.steps.length > 1 || path.from || args.length <= nested.typeParameters.length)
      return false;
    const answer = this.answerFor(platform);
    return answer !== undefined && answer.isType && args.length <= answer.arity[1];
  }

  #firstThatFits(candidates: (Entity & { kind: "library" })[], { args, query }: NameType): Entity | undefined {
    return candidates.find((entity) => {
      const answer = this.answerFor(entity);
      return answer && (query ? answer.isValue : answer.isType && args.length <= answer.arity[1]);
    });
  }

  /** What another input declares under a name. Reports it if several do. */
  #chosenInProject({ elsewhere: entity, rivals = 1 }: Found, { path }: NameType, site: Site): Entity | undefined {
    if (rivals > 1 && entity?.kind === "declaration") {
      const chosen = posix.relative(posix.dirname(site.source.file), entity.declaration.at.file);
      site.report(problem("ambiguous-name", site.locate(pathText(path)), pathText(path), chosen, rivals));
    }
    return entity;
  }
}
