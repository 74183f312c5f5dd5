// Rewrites inline tags in the form that editors follow.
const INLINE_TAG = /(?:\[([^[\]\n]*)\])?\{@(link|linkcode|linkplain|tutorial)\s((?:\\\}|[^{}]|\{(?!@))*)\}/g;

export function rewriteLinks(text: string): string {
  if (!text.includes("{@")) return text;
  return text.replace(INLINE_TAG, (_whole, front: string | undefined, tag: string, content: string) => {
    const [, target = "", back = ""] = /^([^\s|]*)[\s|]*([^]*)$/.exec(content.trim())!;
    // An editor ends a link at the first brace.
    const caption = (front || back).replace(/\s+/g, " ").replaceAll("{", "(").replace(/\\?\}/g, ")");
    if (tag === "tutorial") return caption ? `${caption} (tutorial \`${target}\`)` : `tutorial \`${target}\``;
    const name = linkTarget(target);
    if (name) return `{@${tag} ${caption ? `${name} ${caption}` : name}}`;
    return caption || `\`${target.replace(/^module:/, "")}\``;
  });
}

/** The address or the TypeScript name that a target stands for. A whole module has neither. */
function linkTarget(target: string): string | undefined {
  if (/^(\w+:\/\/|mailto:|\.{0,2}\/)/.test(target)) return target;
  const name = target
    .replace(/^module:("[^"]*"|.*\/[^.~#]*|[^.~#]*)/, "")
    .replace(/\b(external|event):/g, "")
    .replace(/\.prototype\.|[#~]/g, ".")
    .replace(/^\.|\(\)$/g, "");
  return name || undefined;
}

/** `@see Owner#member` is a link too. */
export function linkIfPath(text: string): string {
  return /^(module:[\w/@-]+|[\w$]+)([.#~][\w$]+)*$/.test(text) && /[#~:]/.test(text) ? `{@link ${text}}` : text;
}
