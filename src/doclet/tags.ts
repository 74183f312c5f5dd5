/** How a tag's text is laid out, and whether it stays in the hover. */
export interface TagRule {
  /** `braces`: only in `{}`. `loose`: also as a bare first word. */
  type?: "braces" | "loose";
  /** `parameter`: a name that may be in `[]`. `path`: a namepath. */
  subject?: "parameter" | "path";
  /** The subject may stand on the next line, where other tags have a description. */
  subjectMayWrap?: boolean;
  /** The namepath may be in `[]`. */
  mayBeOptional?: boolean;
  /** The namepath may have type parameters: `Table<K, V>`. */
  mayBeGeneric?: boolean;
  /** The tag is shown as it was written. The others shape the declaration, which then says what they said. */
  shown?: boolean;
  /** It takes no text, so in the middle of a line it is a tag only when nothing but another tag follows. */
  flag?: boolean;
}

const shown: TagRule = { shown: true };
const flag: TagRule = { flag: true };
const shownFlag: TagRule = { flag: true, shown: true };
const typedFlag: TagRule = { flag: true, type: "braces" };
const path: TagRule = { subject: "path" };
const typedPath: TagRule = { type: "braces", subject: "path" };
const looseType: TagRule = { type: "loose" };
const parameter: TagRule = { type: "braces", subject: "parameter", subjectMayWrap: true };
const genericPath: TagRule = { ...path, mayBeGeneric: true };
const typeName: TagRule = { subject: "path", subjectMayWrap: true, mayBeGeneric: true };

/** Every tag that we know, by its main spelling. Each has a row in docs/types.md. */
export const TAG_RULES: ReadonlyMap<string, TagRule> = new Map(
  Object.entries<TagRule>({
    abstract: shownFlag,
    access: path,
    alias: path,
    also: flag,
    api: shown,
    async: flag,
    augments: looseType,
    author: shown,
    borrows: {},
    callback: typeName,
    chainable: flag,
    class: { ...typedPath, mayBeGeneric: true },
    classdesc: {},
    constant: typedPath,
    constructs: path,
    copyright: shown,
    default: shown,
    deprecated: shown,
    description: {},
    dict: flag,
    enum: typedPath,
    event: typedPath,
    example: shown,
    export: typedFlag,
    exports: path,
    external: typedPath,
    file: {},
    final: shownFlag,
    fires: shown,
    for: path,
    function: genericPath,
    generator: flag,
    genericuse: { type: "braces" },
    global: flag,
    hideconstructor: flag,
    ignore: flag,
    implements: looseType,
    import: {},
    inheritdoc: flag,
    inner: flag,
    instance: flag,
    interface: genericPath,
    internal: shownFlag,
    kind: path,
    lends: typedPath,
    license: {},
    listens: shown,
    member: { ...typedPath, mayBeOptional: true, mayBeGeneric: true },
    memberof: { ...typedPath, mayBeGeneric: true },
    methodof: path,
    mixes: looseType,
    mixin: path,
    module: typedPath,
    name: { ...genericPath, mayBeOptional: true },
    namespace: typedPath,
    ngdoc: path,
    nocollapse: flag,
    overload: flag,
    override: flag,
    package: { ...typedFlag, shown: true },
    param: parameter,
    private: typedFlag,
    property: parameter,
    propertyof: path,
    protected: typedFlag,
    public: typedFlag,
    readonly: typedFlag,
    requires: shown,
    returns: { type: "braces" },
    satisfies: { type: "braces" },
    see: shown,
    since: shown,
    static: flag,
    struct: flag,
    summary: {},
    suppress: {},
    template: { type: "braces" },
    this: looseType,
    throws: shown,
    todo: shown,
    tutorial: shown,
    type: looseType,
    typedef: { ...typeName, type: "braces" },
    unrestricted: flag,
    variation: path,
    version: shown,
    yields: { type: "braces" },
  }),
);

// A Map, since authors choose the keys and a plain object would answer to `__proto__`.
export const TAG_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["arg", "param"],
  ["argument", "param"],
  ["const", "constant"],
  ["constructor", "class"],
  ["defaultvalue", "default"],
  ["define", "constant"],
  ["desc", "description"],
  ["emits", "fires"],
  ["exception", "throws"],
  ["extends", "augments"],
  ["fileoverview", "file"],
  ["func", "function"],
  ["generic", "template"],
  ["host", "external"],
  ["licence", "license"],
  ["memberof!", "memberof"],
  ["method", "function"],
  ["overview", "file"],
  ["preserve", "license"],
  ["prop", "property"],
  ["record", "interface"],
  ["return", "returns"],
  ["typeparam", "template"],
  ["var", "member"],
  ["virtual", "abstract"],
  ["yield", "yields"],
]);

export function canonicalTag(written: string): string {
  const name = written.toLowerCase(); // `@memberOf` is common in the wild
  return TAG_SYNONYMS.get(name) ?? name;
}
