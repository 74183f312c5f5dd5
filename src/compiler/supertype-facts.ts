// Which supertype a class or an interface does not fit, and in which member.
import {
  type ClassDeclaration,
  type ExpressionWithTypeArguments,
  isClassDeclaration,
  isInterfaceDeclaration,
  ModifierFlags,
  type ModifiersBase,
  type Node,
  SyntaxKind,
} from "#typescript/ast";
import { type Checker, type InterfaceType, type Symbol, SymbolFlags, type Type } from "#typescript/async";
import type { ErrorFacts } from "./requests.js";

type Members = Map<string, Symbol>;

/** The error stands at the name of a class's member. */
export async function overriddenSupertype(checker: Checker, around: Node[]): Promise<ErrorFacts> {
  const owner = around.find(isClassDeclaration);
  // Without `implements`, only the base can be meant.
  if (!owner || supertypesOf(owner, SyntaxKind.ImplementsKeyword).length === 0) return {};
  const own = await checker.getSymbolOfDeclaration(owner.members.find((each) => around.includes(each))!);
  let nearest: Node | undefined;
  for (const supertype of owner.heritageClauses!.flatMap(({ types }) => [...types])) {
    const theirs = (await membersOf(checker, await checker.getTypeAtLocation(supertype))).get(own.name);
    if (theirs && !(await typeFits(checker, own, theirs))) return { supertypeEnd: supertype.end };
    if (theirs) nearest ??= supertype;
  }
  // The compiler is stricter about `this` than its answer on the two types alone.
  return { supertypeEnd: nearest?.end };
}

export async function unmetInterface(checker: Checker, around: Node[]): Promise<ErrorFacts> {
  const owner = around.find(isClassDeclaration);
  if (!owner) return {};
  const type = await checker.getTypeAtLocation(owner);
  for (const supertype of supertypesOf(owner, SyntaxKind.ImplementsKeyword)) {
    const wanted = await checker.getTypeAtLocation(supertype);
    if (await checker.isTypeAssignableTo(type, wanted)) continue;
    return { supertypeEnd: supertype.end, member: await unfitMember(checker, type, wanted) };
  }
  return {};
}

export async function unfitBase(checker: Checker, around: Node[]): Promise<ErrorFacts> {
  const { type, bases } = await declaredAt(checker, around);
  for (const base of bases) {
    const member = await unfitMember(checker, type, base);
    if (member !== undefined) return { member };
  }
  return {};
}

export async function unfitStatics(checker: Checker, around: Node[]): Promise<ErrorFacts> {
  const owner = around.find(isClassDeclaration)!;
  const [base] = supertypesOf(owner, SyntaxKind.ExtendsKeyword);
  const statics = await checker.getTypeOfSymbol(await checker.getSymbolOfDeclaration(owner));
  const inherited = await checker.getTypeAtLocation((base as ExpressionWithTypeArguments).expression);
  return { member: await unfitMember(checker, statics, inherited) };
}

/** A member that two bases have with different types, and that their heir does not declare itself. */
export async function disputedMember(checker: Checker, around: Node[]): Promise<ErrorFacts> {
  const { type, bases } = await declaredAt(checker, around);
  const own = new Set(Array.from((await (await type.getSymbol())!.getMembers()).values(), ({ name }) => name));
  const seen: Members = new Map();
  // `any` fits either way without being the same, so a pair that merely differs is the second choice.
  let differing: string | undefined;
  for (const base of bases) {
    for (const [name, member] of await membersOf(checker, base)) {
      const first = seen.get(name) ?? seen.set(name, member).get(name)!;
      if (first === member || own.has(name)) continue;
      if (!(await fits(checker, first, member)) || !(await fits(checker, member, first))) return { member: name };
      if ((await checker.getTypeOfSymbol(first)) !== (await checker.getTypeOfSymbol(member))) differing ??= name;
    }
  }
  return { member: differing };
}

async function declaredAt(checker: Checker, around: Node[]): Promise<{ type: Type; bases: readonly Type[] }> {
  const owner = around.find((node) => isClassDeclaration(node) || isInterfaceDeclaration(node))!;
  const type = await checker.getTypeAtLocation(owner);
  return { type, bases: await checker.getBaseTypes(type as InterfaceType) };
}

function supertypesOf({ heritageClauses }: ClassDeclaration, keyword: SyntaxKind): Node[] {
  return [...(heritageClauses?.find(({ token }) => token === keyword)?.types ?? [])];
}

async function membersOf(checker: Checker, type: Type): Promise<Members> {
  const members = await checker.getPropertiesOfType(type);
  return new Map(members.filter(({ flags }) => !(flags & SymbolFlags.Prototype)).map((each) => [each.name, each]));
}

/** The member that the compiler names: the first that is missing, or else the first that does not fit. */
async function unfitMember(checker: Checker, type: Type, wanted: Type): Promise<string | undefined> {
  const own = await membersOf(checker, type);
  const theirs = [...(await membersOf(checker, wanted)).values()];
  const missing = theirs.find((each) => !own.has(each.name) && !isOptional(each));
  if (missing) return missing.name;
  for (const each of theirs)
    if (own.has(each.name) && !(await fits(checker, own.get(each.name)!, each))) return each.name;
  return undefined;
}

async function fits(checker: Checker, own: Symbol, theirs: Symbol): Promise<boolean> {
  if (own === theirs) return true;
  const [ours, other] = await Promise.all([own, theirs].map((each) => each.valueDeclaration?.resolve()));
  const has = (node: Node | undefined, flag: ModifierFlags): boolean =>
    Boolean(((node as ModifiersBase | undefined)?.modifierFlags ?? 0) & flag);
  const isPrivate = ours !== other && [ours, other].some((each) => has(each, ModifierFlags.Private));
  const isLessVisible = has(ours, ModifierFlags.Protected) && !has(other, ModifierFlags.Protected);
  const mayBeAbsent = isOptional(own) && !isOptional(theirs);
  return !(isPrivate || isLessVisible || mayBeAbsent) && typeFits(checker, own, theirs);
}

async function typeFits(checker: Checker, own: Symbol, theirs: Symbol): Promise<boolean> {
  const [source, target] = await checker.getTypeOfSymbol([own, theirs]);
  return checker.isTypeAssignableTo(source!, target!);
}

const isOptional = ({ flags }: Symbol): boolean => Boolean(flags & SymbolFlags.Optional);
