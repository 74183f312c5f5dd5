// The dictionary of tags that a plugin's `defineTags` is given, and the methods of the doclets that it changes.
import { canonicalTag, type Tag } from "../../doclet/index.js";
import type { ExplainedDoclet, ExplainedTag } from "../../model/explained-doclet.js";
import { withPunctuation } from "../doclets/longnames.js";
import { applyTag, explainedTag, parameterOf, readTag, TAG_EFFECTS } from "../doclets/tag-effects.js";

export interface TagDefinition {
  title: string;
  canHaveType?: boolean;
  canHaveName?: boolean;
  synonyms?: string[];
  onTagText?(text: string): string;
  onTagged?(doclet: ExplainedDoclet, tag: ExplainedTag): void;
  synonym(name: string): TagDefinition;
}

const TYPED = /^(constant|enum|member|param|property|returns|throws|type|typedef|yields)$/;
const NAMED = /^(constant|interface|member|param|property|typedef)$/;

export class Dictionary {
  readonly #defined = new Map<string, TagDefinition>();
  readonly #builtIn = new Map<string, TagDefinition>();
  readonly #synonyms = new Map<string, string>();
  /** The tags whose built-in meaning their doclet has already. */
  readonly #applied = new WeakSet<ExplainedTag>();

  defineTag(name: string, given: Partial<TagDefinition> = {}): TagDefinition {
    const definition = this.#definition(this.normalize(name), given);
    this.#defined.set(definition.title, definition);
    return definition;
  }

  defineSynonym(title: string, synonym: string): void {
    this.#synonyms.set(synonym.toLowerCase(), this.normalize(title));
  }

  lookUp(name: string): TagDefinition | false {
    const title = this.normalize(name);
    return this.#defined.get(title) ?? (TAG_EFFECTS.has(title) && this.#builtInDefinition(title));
  }

  lookup = this.lookUp;

  normalize(name: string): string {
    return this.#synonyms.get(name.toLowerCase()) ?? canonicalTag(name);
  }

  normalise = this.normalize;

  getNamespaces(): string[] {
    return ["package", "event", "external", "module"];
  }

  isNamespace(kind: string): boolean {
    return this.getNamespaces().includes(kind);
  }

  /** The tag that a synonym stands for. */
  synonymOf(name: string): string | undefined {
    return this.#synonyms.get(name.toLowerCase());
  }

  definitions(): Iterable<TagDefinition> {
    return this.#defined.values();
  }

  /** The definition that a plugin gave a tag. */
  definitionOf({ name }: Tag): TagDefinition | undefined {
    return this.#defined.get(name);
  }

  /** Runs a plugin's definition on a doclet that has the tag's built-in meaning, if there is one. */
  tag(doclet: ExplainedDoclet, tag: Tag, definition: TagDefinition): void {
    const given = explainedTag(tag);
    given.title = definition.title;
    if (given.text && definition.onTagText) given.value = given.text = definition.onTagText(given.text);
    if (given.text && (definition.canHaveType || definition.canHaveName))
      given.value = parameterOf(readTag(definition.canHaveName ? "param" : "returns", given.text));
    if (TAG_EFFECTS.has(tag.name)) this.#applied.add(given);
    definition.onTagged?.(doclet, given);
  }

  /** The prototype of the doclets that plugins see. */
  docletMethods(): object {
    const addTag = (doclet: ExplainedDoclet, title: string, text = ""): void => {
      const tag = readTag(this.synonymOf(title) ?? title, String(text));
      const definition = this.definitionOf(tag);
      if (!definition || TAG_EFFECTS.has(tag.name)) applyTag(doclet, tag);
      if (definition) this.tag(doclet, tag, definition);
    };
    const methods: Record<string, (this: ExplainedDoclet, first: string, second?: string) => void> = {
      addTag(title, text) {
        addTag(this, title, text);
      },
      setMemberof(owner) {
        this.memberof = withPunctuation(owner);
      },
      setLongname(longname) {
        this.longname = longname;
      },
      setScope(scope) {
        addTag(this, scope);
      },
      augment(base) {
        addTag(this, "augments", base);
      },
      mix(mixin) {
        addTag(this, "mixes", mixin);
      },
      borrow(from, as) {
        addTag(this, "borrows", as ? `${from} as ${as}` : from);
      },
      // Names are settled after every hook, asked for or not.
      postProcess() {},
    };
    return methods;
  }

  #builtInDefinition(title: string): TagDefinition {
    if (!this.#builtIn.has(title)) {
      const onTagged = (doclet: ExplainedDoclet, given?: ExplainedTag): void => {
        if (!given || !this.#applied.has(given)) applyTag(doclet, readTag(title, given?.text ?? ""));
      };
      const traits = { canHaveType: TYPED.test(title), canHaveName: NAMED.test(title) };
      this.#builtIn.set(title, this.#definition(title, { ...traits, onTagged }));
    }
    return this.#builtIn.get(title)!;
  }

  #definition(title: string, given: Partial<TagDefinition>): TagDefinition {
    const definition: TagDefinition = {
      ...given,
      title,
      synonym: (name) => {
        this.defineSynonym(title, name);
        return definition;
      },
    };
    for (const name of given.synonyms ?? []) definition.synonym(name);
    return definition;
  }
}
