// Turns one written name into the type that it stands for.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { problem } from "../../diagnostics/catalogue.js";
import {
  anySignature,
  anyType,
  bare,
  declaredType,
  literal,
  lostType,
  simpleName,
  unionOf,
} from "../../model/build-types.js";
import { type Declaration, hasHome, isType, isValue } from "../../model/declarations.js";
import { isIdentifier, pathText } from "../../model/names.js";
import { type LibraryAnswer, type LibraryAnswers, questionKey, type Source } from "../../model/project.js";
import type { Position, Problem } from "../../model/source.js";
import type { LibraryType, NameType, TypeNode } from "../../model/types.js";
import { substitute } from "../../model/walk.js";
import { best, declarationOf, type Entity } from "./entities.js";
import type { Names } from "./names.js";
import { globalEntity, questionAbout } from "./questions.js";
import { Suggestions } from "./suggestions.js";
import { SYNONYMS } from "./synonyms.js";

/** Where a name stands, and how to report on it. */
export interface Site {
  source: Source;
  within?: Declaration;
  /** The position of `word` in the written type. */
  locate(word: string): Position;
  report(problem: Problem): void;
  /** Under `keyof` or before `[…]`, where a value's name means its own type and no more. */
  isOperand?: boolean;
  role?: "mixin" | "interface" | "result";
  /** The compiler wrote the name, so it follows TypeScript's rules for names rather than JSDoc's. */
  isInferred?: boolean;
}

/** Lower-case globals such as `event` and `name` are usually a mistake in a type. These are the exceptions. */
const GLOBAL_VALUES = new Set(["console", "document", "fetch", "globalThis", "navigator", "process", "window"]);
export class References {
  /** The names of the events that are linked so far. */
  readonly eventNames = new Set<string>();
  /** The objects that something mixes in or implements. */
  readonly supertypes = new Set<Declaration>();
  readonly #suggestions: Suggestions;

  constructor(
    readonly names: Names,
    readonly answers: LibraryAnswers,
  ) {
    this.#suggestions = new Suggestions(names);
  }

  /** A name that the compiler was not asked about is assumed to exist. Verifying the output finds those that do not. */
  answerFor(entity: Entity & { kind: "library" }): LibraryAnswer | undefined {
    if (!entity.name.path.every(isIdentifier))
      return { moduleExists: true, isType: false, isValue: false, arity: [0, 0] };
    return this.answers.get(questionKey(questionAbout(entity)));
  }

  /** The members of a dependency's class, if it was asked about as a base. */
  membersOf({ name }: LibraryType, at: Position): string[] {
    return (
      this.answerFor({ kind: "library", name, importer: this.names.project.get(at.file), through: [] })?.members ?? []
    );
  }

  /** The type that the `names` option gives to a name that is no type of the project's or the platform's. */
  given(type: NameType, site: Site): TypeNode | undefined {
    const given = site.isInferred ? undefined : this.names.given.typeOf(type.path);
    if (!given) return undefined;
    const entity = this.choose(type, { ...site, report: () => {} });
    const declaration = declarationOf(entity);
    if (declaration ? isType(declaration) : entity?.kind === "library" && this.answerFor(entity)?.isType)
      return undefined;
    return given.kind === "name" && given.args.length === 0 ? { ...given, args: type.args } : given;
  }

  /** `args` are linked already. */
  link(type: NameType, args: TypeNode[], site: Site): TypeNode {
    const synonym = site.isInferred ? undefined : SYNONYMS.get(simpleName(type) ?? "");
    const payload = type.path.steps.length > 1 ? this.#payloadOf(type, site) : undefined;
    if (payload) return payload;
    const entity = this.choose(type, site, synonym !== undefined);
    if (entity) return this.typeOf(entity, type, args, site);
    if (synonym) return synonym.meaning(this.#fit(args, [0, synonym.arity], type, site));
    const name = pathText(type.path);
    const at = site.locate(name);
    const [cased, other] = this.#suggestions.inOtherCase(name);
    const found = problem(
      "unknown-type",
      at,
      name,
      (other ? undefined : cased) ?? this.#suggestions.nearest(name, site.source),
    );
    site.report(cased && !other ? { ...found, edits: [{ offset: at.offset, before: name, after: cased }] } : found);
    return lostType();
  }

  /** `Owner#event:name` is what the event's listeners are given. */
  #payloadOf({ path }: NameType, { source, within }: Site): TypeNode | undefined {
    const { name } = path.steps.at(-1)!;
    if (!this.eventNames.has(name)) return undefined;
    const found = this.names.find({ ...path, steps: path.steps.slice(0, -1) }, source, "type", within);
    const owner = declarationOf(found.certain ?? found.elsewhere ?? found.localValue);
    const { members } = this.names.entities;
    if (!owner || members.all(owner.statics, name).some(isType) || members.value(owner.instance, name)?.type)
      return undefined;
    const payload = owner.events?.find((event) => event.name === name)?.listener.parameters[0]?.type;
    return payload && substitute(bare(payload), new Map(owner.typeParameters.map((each) => [each.name, anyType()])));
  }

  /** Chooses between the file's, the project's and the platform's meaning of a name. */
  choose(type: NameType, site: Site, isSynonym = false): Entity | undefined {
    const {
      certain,
      localValue,
      elsewhere,
      rivals = 1,
    } = this.names.find(type.path, site.source, type.query ? "value" : "type", site.within);
    const platform = globalEntity(type.path);
    if (certain) return this.#yieldsTo(certain, platform, type) ? platform : certain;
    if (site.isInferred) return declarationOf(elsewhere)?.meaning?.global ? elsewhere : platform;
    const answer = this.answerFor(platform);
    const declared = declarationOf(elsewhere);
    const isProjectType = elsewhere && elsewhere.kind !== "missing" && (!declared || isType(declared) || type.query);
    const isPlatformType = answer ? (type.query ? answer.isValue : answer.isType) : !isProjectType && !isSynonym;
    const fits = !declared || type.args.length <= declared.typeParameters.length;
    const fitsPlatform = !answer || type.args.length <= answer.arity[1];
    // A file that is written for TypeScript's checker or for Closure's imports the types of other files.
    const isLexical = !site.source.isClassic || site.source.module.isClosure;
    const wouldBeImported = isLexical && fitsPlatform && !declared?.meaning?.global;
    const yields = isPlatformType && ((!fits && fitsPlatform) || type.path.external || wouldBeImported);
    if (isProjectType && !yields) return this.#chosenAmong(rivals, elsewhere, type, site);
    if (isSynonym) return undefined;
    // An object that is mixed in or implemented is meant by its name, even if the platform has a type of that name.
    const value = localValue ?? elsewhere;
    const object = declarationOf(value)?.kind === "object" && type.args.length === 0 ? declarationOf(value) : undefined;
    if (object && (site.role === "mixin" || (localValue && site.role === "interface"))) {
      this.supertypes.add(object);
    }
    if (object && this.supertypes.has(object) && (localValue || !wouldBeImported)) return value;
    const exported = isProjectType
      ? undefined
      : this.#firstThatFits(this.names.inPackages(type.path, site.source), type);
    if (exported) return exported;
    if (isPlatformType) return platform;
    if (localValue) return localValue;
    const [first = "", ...rest] = platform.name.path;
    if (answer?.isValue && (rest.length > 0 || /^\p{Lu}/u.test(first) || GLOBAL_VALUES.has(first))) return platform;
    if (elsewhere && elsewhere.kind !== "missing") return this.#chosenAmong(rivals, elsewhere, type, site);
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

  #chosenAmong(rivals: number, entity: Entity, { path }: NameType, site: Site): Entity {
    if (rivals > 1 && entity.kind === "declaration") {
      const chosen = posix.relative(posix.dirname(site.source.file), entity.declaration.at.file);
      site.report(problem("ambiguous-name", site.locate(pathText(path)), pathText(path), chosen, rivals));
    }
    return entity;
  }

  typeOf(entity: Entity, written: NameType, args: TypeNode[], site: Site): TypeNode {
    // `@typedef {import("./a.js").Box} Box` passes a name on, and with it the arguments that it is given.
    const { names } = this;
    const forwarded = args.length > 0 && names.forwardedBy(declarationOf(entity));
    if (forwarded) return this.typeOf(forwarded, written, args, site);
    if (entity.kind === "declaration") return this.#declared(entity, written, args, site);
    if (entity.kind === "module") {
      // `import("./Map.js")` and `module:Map` mean the class that is the module's default.
      const main = written.query
        ? undefined
        : best(names.entities.exported(entity.source, { name: "default", via: "." }), "type");
      if (main?.kind === "declaration") return this.typeOf(main, written, args, site);
      return { kind: "module", file: entity.source.file };
    }
    const fault = this.faultOf(entity, () => site.locate(written.path.steps.at(-1)?.name ?? ""));
    if (fault || entity.kind === "missing") {
      site.report(fault!);
      return lostType();
    }
    const answer = this.answerFor(entity);
    const name = { ...entity.name, directive: answer?.directive };
    if (answer && written.query && !answer.isValue)
      return { kind: "library", name, args: this.#fit(args, answer.arity, written, site) };
    if (written.query || answer?.isType === false)
      return { kind: "library", name, args: written.query ? args : [], query: true };
    return { kind: "library", name, args: answer ? this.#fit(args, answer.arity, written, site) : args };
  }

  /** Why an entity cannot be used, if it cannot. */
  faultOf(entity: Entity, here: () => Position): Problem | undefined {
    if (entity.kind === "missing") return entity.explain(entity.at ?? here());
    const answer = entity.kind === "library" ? this.answerFor(entity) : undefined;
    if (entity.kind !== "library" || !answer || answer.isType || answer.isValue) return undefined;
    const { specifier, path } = entity.name;
    if (specifier === undefined) return problem("unknown-type", here(), path.join("."));
    if (answer.moduleExists) return problem("unknown-member", here(), `"${specifier}"`, path.join("."));
    const fix = isBuiltin(specifier) ? "Install @types/node." : "Install the package, or its declarations from @types.";
    return problem("missing-module", entity.at ?? here(), specifier, fix);
  }

  #declared(
    { declaration, below }: Entity & { kind: "declaration" },
    written: NameType,
    args: TypeNode[],
    site: Site,
  ): TypeNode {
    if (!hasHome(declaration)) {
      site.report(problem("unknown-type", site.locate(declaration.name), pathText(written.path)));
      return lostType();
    }
    const inline = written.path.from?.style === "inline";
    const { owner, side } = declaration.home;
    const indexBy = (object: TypeNode, names: string[]): TypeNode =>
      names.reduce<TypeNode>((each, name) => ({ kind: "indexed", object: each, index: literal(name) }), object);
    const rest = below.map(({ name }) => name);
    if (owner && side === "instance") return indexBy(withAnyArguments(owner), [declaration.name, ...rest]);
    if (rest.length && (!isValue(declaration) || below[0]!.via === "#") && isType(declaration))
      return indexBy(withAnyArguments(declaration), rest);

    // `keyof Mode` asks for the names of an enum's members, not for those of a string's.
    const isTable =
      site.isOperand && declaration.kind === "enum" && declaration.statics.some(({ value }) => value.constant);
    const asType =
      rest.length === 0 &&
      (isType(declaration) || declaration.asMember.enumerated) &&
      !((written.query || isTable) && isValue(declaration));
    if (asType) {
      const type: TypeNode = {
        kind: "declared",
        declaration,
        inline,
        args: this.#fit(args, arityOf(declaration), written, site, true),
      };
      const isConstructor = written.query && declaration.kind === "interface";
      return isConstructor
        ? { kind: "function", construct: "new", signature: { ...anySignature(), returns: type } }
        : type;
    }
    if (!isValue(declaration)) {
      site.report(problem("unknown-type", site.locate(declaration.name), pathText(written.path)));
      return lostType();
    }
    const query: TypeNode = {
      kind: "declared",
      declaration,
      inline,
      below: rest,
      query: true,
      args: written.query ? args : this.#fit(args, [0, 0], written, site),
    };
    if (written.query || site.isOperand || rest.length || !declaration.value.holdsConstants) return query;
    return unionOf([
      query,
      { kind: "indexed", object: { ...query }, index: { kind: "operator", operator: "keyof", type: { ...query } } },
    ]);
  }

  #fit(args: TypeNode[], [least, most]: [number, number], { path }: NameType, site: Site, isOwn = false): TypeNode[] {
    if (args.length > most)
      site.report(
        problem("surplus-type-arguments", site.locate(path.steps.at(-1)?.name ?? ""), pathText(path), most, isOwn),
      );
    return args.length >= least
      ? args.slice(0, most)
      : [...args, ...Array.from({ length: least - args.length }, anyType)];
  }
}

export function arityOf({ typeParameters }: Declaration): [number, number] {
  return [typeParameters.findLastIndex((each) => !each.default) + 1, typeParameters.length];
}

function withAnyArguments(declaration: Declaration): TypeNode {
  return declaredType(declaration, declaration.typeParameters.map(anyType));
}
