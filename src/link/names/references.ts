// Turns one written name into the type that it stands for.
import { problem } from "../../diagnostics/catalogue.js";
import { adviceOnMissing } from "../../diagnostics/import-advice.js";
import { anyType, bare, lostType, platformType, simpleName } from "../../model/build-types.js";
import { isType } from "../../model/declarations.js";
import { isIdentifier, pathText } from "../../model/names.js";
import { type LibraryAnswer, type LibraryAnswers, questionKey } from "../../model/project.js";
import type { Position, Problem } from "../../model/source.js";
import type { LibraryType, NameType, TypeNode } from "../../model/types.js";
import { substitute } from "../../model/walk.js";
import { fitArguments, typeNamedBy } from "./declared-types.js";
import { best, declarationOf, type Entity } from "./entities.js";
import { NameChooser } from "./name-chooser.js";
import type { Names } from "./names.js";
import { questionAbout } from "./questions.js";
import type { Site } from "./site.js";
import { Suggestions } from "./suggestions.js";
import { SYNONYMS } from "./synonyms.js";

export class References {
  /** The names of the events that are linked so far. */
  readonly eventNames = new Set<string>();
  readonly chooser: NameChooser;
  readonly #suggestions: Suggestions;

  constructor(
    readonly names: Names,
    readonly answers: LibraryAnswers,
  ) {
    this.chooser = new NameChooser(names, (entity) => this.answerFor(entity));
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
    const entity = this.chooser.choose(type, { ...site, report: () => {} });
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
    const entity = this.chooser.choose(type, site, synonym !== undefined);
    if (entity && this.#isUntypedPromise(entity, type)) return platformType("Promise", args[0] ?? anyType());
    const isPlatforms = entity?.kind === "library" && entity.name.specifier === undefined;
    const older = isPlatforms && !site.isInferred ? this.#olderMeaning(type, site) : undefined;
    if (older) return older;
    if (entity) return this.typeOf(entity, type, args, site);
    const isPlainObject = simpleName(type) === "Object" && args.length === 0;
    if (isPlainObject && site.source.asksForChecker) return platformType("Object");
    if (synonym) return synonym.meaning(fitArguments(args, [0, synonym.arity], type, site));
    const name = pathText(type.path);
    const at = site.locate(name);
    const [cased, other] = this.#suggestions.inOtherCase(name);
    const found = problem(
      "unknown-type",
      at,
      name,
      (other ? undefined : cased) ?? this.#suggestions.nearest(name, site.source),
    );
    // The word that was found may be a key or a string that is spelled like the type: `{ crate: crate }`.
    const isCertain = cased && !other && !/^(["']|\s*\??:)/.test(site.source.text.slice(at.offset + name.length));
    site.report(isCertain ? { ...found, edits: [{ offset: at.offset, before: name, after: cased }] } : found);
    return lostType();
  }

  /** What a name stands for in a package for Node, if that is not the web's class. */
  #olderMeaning(type: NameType, site: Site): TypeNode | undefined {
    const stream = this.names.web.nodeStream(type, site.source);
    if (stream) return this.link(stream, [], site);
    const advice = this.names.web.adviceFor(type, site.source);
    if (!advice) return undefined;
    const name = pathText(type.path);
    site.report(problem("web-name", site.locate(name), name, advice));
    return lostType();
  }

  /** After `const Promise = require("bluebird")`, a promise is at least the platform's, though that package has no types. */
  #isUntypedPromise(entity: Entity, type: NameType): boolean {
    if (entity.kind !== "library" || entity.name.specifier === undefined || simpleName(type) !== "Promise")
      return false;
    return this.answerFor(entity)?.moduleExists === false;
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

  typeOf(entity: Entity, written: NameType, args: TypeNode[], site: Site): TypeNode {
    // `@typedef {import("./a.js").Box} Box` passes a name on, and with it the arguments that it is given.
    const { names } = this;
    const forwarded = args.length > 0 && names.forwardedBy(declarationOf(entity));
    if (forwarded) return this.typeOf(forwarded, written, args, site);
    if (entity.kind === "declaration") return typeNamedBy(entity, written, args, site);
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
      return { kind: "library", name, args: fitArguments(args, answer.arity, written, site) };
    if (written.query || answer?.isType === false)
      return { kind: "library", name, args: written.query ? args : [], query: true };
    return { kind: "library", name, args: answer ? fitArguments(args, answer.arity, written, site) : args };
  }

  /** Why an entity cannot be used, if it cannot. */
  faultOf(entity: Entity, here: () => Position): Problem | undefined {
    if (entity.kind === "missing") return entity.explain(entity.at ?? here());
    const answer = entity.kind === "library" ? this.answerFor(entity) : undefined;
    if (entity.kind !== "library" || !answer || answer.isType || answer.isValue) return undefined;
    const { specifier, path } = entity.name;
    if (specifier === undefined) return problem("unknown-type", here(), path.join("."));
    if (answer.moduleExists) return problem("unknown-member", here(), `"${specifier}"`, path.join("."));
    return problem("missing-module", entity.at ?? here(), specifier, adviceOnMissing(specifier));
  }
}
