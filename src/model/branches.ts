// `if (isFast) mix(Job, fast); else mix(Job, slow)`: a member is optional until every branch has given it.
import { copyWith, type Declaration, type Fields, update } from "./declarations.js";

/** One side of a test, which is known by its offset. */
export interface Branch {
  test: number;
  holds: boolean;
}

/** The branches that lead to some code, outermost first. None lead to code that always runs. */
export type Route = Branch[];

/** What a new member is given, if only `route` leads to it. One that is optional by itself stays so. */
export function fieldsOnRoute({ optional }: Declaration, route: Route): Fields {
  if (optional) return { asMember: { routes: undefined } };
  return route.length > 0 ? { optional: true, asMember: { routes: [route] } } : {};
}

export const copyOnRoute = (member: Declaration, route: Route): Declaration =>
  copyWith(member, fieldsOnRoute(member, route));

/** Says that the code gives `existing` again, as `other`. */
export function noteGivenAgain(existing: Declaration, other: Declaration): void {
  const routes = other.optional ? (other.asMember.routes ?? []) : [[]];
  for (const route of routes) addRoute(existing, route);
}

export function addRoute(member: Declaration, route: Route): void {
  const { routes } = member.asMember;
  if (!routes) return;
  if (route.length === 0) update(member, { optional: false, asMember: { routes: undefined } });
  else if (routes.some((each) => isOtherSide(each, route))) addRoute(member, route.slice(0, -1));
  else update(member, { asMember: { routes: [...routes, route] } });
}

function isOtherSide(one: Route, other: Route): boolean {
  const [last, otherLast] = [one.at(-1)!, other.at(-1)!];
  return last.test === otherLast.test && last.holds !== otherLast.holds;
}
