/** A project whose files depend on each other in each way that a rebuild must know of. */
export const DEPENDENT_SOURCES = {
  "shape.js": `export default class Shape {
  /** Scales it.
   * @param {number} factor
   * @returns {void} */
  scale(factor) {}
}`,
  "circle.js": `import Shape from "./shape.js";
export default class Circle extends Shape {
  /** @inheritdoc */
  scale(factor) {}
}`,
  "ring.js": `import Circle from "./circle.js";
export class Ring extends Circle {
  /** @inheritdoc */
  scale(factor) {}
}`,
  "box.js": "/** A box. */\nexport class Box {}",
  "named.js": "/** @param {Box} box\n@param {Shape} shape */\nexport function pack(box, shape) {}",
  "count.js": "/** @returns {number} */\nexport function count() {}",
  "total.js": 'import { count } from "./count.js";\nexport const total = [count()];',
  "totals.js": 'import { total } from "./total.js";\nexport const totals = [total];',
  "secret.js": "/** @private */\nexport const secret = [1].length;",
  "reveal.js": 'import { secret } from "./secret.js";\nexport const revealed = [secret];',
  "flags.js": "export const WRITE = 2;",
  "modes.js":
    'import { WRITE } from "./flags.js";\n/** @enum {number} */\nexport const Mode = { READ: 1, BOTH: WRITE | 1 };',
  "mixin.js": "/** @mixin */\nexport const Toggles = {\n  /** @returns {boolean} */\n  toggle() {},\n};",
  "mixed.js": "/** @mixes Toggles */\nexport class Lamp {}",
  "tool.js": "/** @returns {number} */\nexport function measure() {}",
  "tools.js": 'import { measure } from "./tool.js";\nexport const tools = { measure };',
  "host.js": "export class Host {}",
  "plugin.js": 'import { Host } from "./host.js";\n/** @returns {number} */\nHost.prototype.extra = function () {};',
  "later.js": "/** @typedef {Promise<number>} Later */\nexport {};",
  "waiter.js": "/** @returns {Later} */\nexport async function wait() {}",
  "hidden.js": "class Hidden {}\nexport {};",
  "puller.js": "/** @type {Hidden} */\nexport let pulled;",
  "hopeful.js": "/** @type {Missing} */\nexport let hope;",
  "left.js": "export default class Left {}",
  "right.js": "export default class Right {}",
  "barrel.js": 'export { default as Side } from "./left.js";',
  "customer.js": 'import { Side } from "./barrel.js";\n/** @type {Side} */\nexport let side;',
  "parent.js": "export class Parent {\n  /** @returns {number} */\n  size() {}\n}",
  "child.js":
    'import { Parent } from "./parent.js";\nexport class Child extends Parent {\n  /** @returns {number} */\n  size() {}\n}',
};
