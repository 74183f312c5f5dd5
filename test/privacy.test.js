// What is private stays out of the types that inference gives, and so do the machine's paths.
import { expect, test } from "vitest";
import { consume } from "./support/project.js";

const SOURCES = {
  "src/b.js": `
    export const far = { /** @private */ secretFar: 1, inner: { /** @ignore */ secretInner: 1, ok: 1 } };
    export class Account { /** @private */ pin = 1; owner = ""; }`,
  "src/a.js": `
    import { Account, far } from "./b.js";
    const store = { /** @private */ secretKey: "k", /** @api private */ secretCall() {}, size: 1 };
    export const whole = () => store;
    export const spread = () => ({ ...store, ...new Account() });
    export const held = () => Promise.resolve(new Map([["a", far]]));
    export const read = () => [store.secretKey, far.secretFar];
    export const either = (flag) => (flag ? { /** @private */ secretOne: 1, a: 1 } : { /** @private */ secretOne: 2, a: 2 });
    export const marked = () => ({ /** @internal */ inside: 1, _under: 1, ok: 1 });`,
};

test("a private key is in no inferred type, and code that reads it keeps its type", async () => {
  const { text } = await consume(
    SOURCES,
    `import * as a from "./types/a.js";
    exact<{ size: number }>()(a.whole());
    exact<{ size: number; owner: string }>()(a.spread());
    exact<Promise<Map<string, { inner: { ok: number } }>>>()(a.held());
    exact<(string | number)[]>()(a.read());
    exact<{ a: number }>()(a.either(true));
    exact<{ ok: number }>()(a.marked());`,
    { stripInternal: true, hide: ["_*"] },
  );
  expect(text).not.toContain("secret");
});

test("a public key of the same name stays, also in one type with the private one", async () => {
  const source = `const store = { /** @private */ key: "k", size: 1 };
    export const both = () => ({ mine: store, other: { key: 1 }, replaced: { ...store, key: true, more: 1 } });`;
  await consume(
    { "src/a.js": source },
    `import { both } from "./types/a.js";
    exact<{ mine: { size: number }; other: { key: number }; replaced: { size: number; key: boolean; more: number } }>()(both());`,
  );
});

test.each([
  ["js", 'import * as b from "./b.js"; export const all = { ...b };', "export const"],
  ["cjs", 'const b = require("./b.cjs"); exports.all = () => ({ ...b });', "exports."],
])("a private export is not spread with its module (.%s)", async (ending, source, start) => {
  const { text } = await consume(
    {
      [`src/a.${ending}`]: source,
      [`src/b.${ending}`]: `/** @private */\n${start} secretKey = "secret";\n${start} ok = 1;`,
    },
    `import { all } from "./types/a.${ending}"; all${ending === "js" ? "" : "()"}.ok.toFixed();`,
  );
  expect(text).not.toContain("secret");
});

test("--private keeps them all", async () => {
  const use =
    'import * as a from "./types/a.js"; exact<string>()(a.whole().secretKey); a.either(1).secretOne.toFixed();';
  await consume(SOURCES, use, { private: true });
});

test("a private declaration that a public type needs comes without its text", async () => {
  const source = `/** The secret plan. @private */
    class Inner { /** How many. */ size = 1; }
    /** Another secret. @ignore @param {string} a The secret word. */
    function helper(a) {}
    export const inner = () => new Inner(), api = { helper };`;
  const use = 'import { inner, api } from "./types/a.js"; exact<number>()(inner().size); api.helper("");';
  const { text } = await consume({ "src/a.js": source }, use);
  expect([text.includes("secret"), text.includes("How many.")]).toEqual([false, true]);
});

test("no inferred type names a folder of the machine", async () => {
  const { text, cwd } = await consume(
    {
      "src/data.json": '{ "size": 1 }',
      "src/b.js": "export const b = 1;",
      "src/a.js": `import * as b from "./b.js";
        import data from "./data.json" with { type: "json" };
        export const all = () => ({ b, data, later: import("./b.js"), more: import("./data.json", { with: { type: "json" } }) });`,
    },
    'import { all } from "./types/a.js"; exact<number>()(all().data.size); exact<1>()(all().b.b);',
  );
  expect(text).not.toContain(cwd.split(/[\\/]/).at(-1));
});
