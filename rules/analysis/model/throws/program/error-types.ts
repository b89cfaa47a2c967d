import type * as TS from "typescript";
import { memoize } from "../../syntax/memoize.ts";
import type { Compiler } from "../../types/compiler.ts";
import { followAlias } from "./declarations.ts";
import { ownName } from "./compiler-nodes.ts";

export interface ErrorType {
  readonly name: string;
  readonly base?: ErrorType;
  /** Absent where only the name is known. */
  readonly declared?: TS.Type;
}

/** The type itself, then its base classes. */
export function lineageOf(type: ErrorType): ErrorType[] {
  const lineage: ErrorType[] = [];
  for (let next: ErrorType | undefined = type; next; next = next.base) lineage.push(next);
  return lineage;
}

export function isSubtype(type: ErrorType, of: ErrorType): boolean {
  return lineageOf(type).some((step) => step === of || (step.name === of.name && !(step.declared && of.declared)));
}

/** Whether `type` may extend `of` by way of a base class that the compiler could not find. */
export function mayBeSubtype(type: ErrorType, of: ErrorType): boolean {
  return !of.declared && lineageOf(type).some((step) => !step.declared && step !== type);
}

// Node's system errors are plain Errors, which its types describe with this interface.
const SYSTEM_ERROR = "ErrnoException";
const PRIMITIVES = { string: "StringLike", number: "NumberLike", boolean: "BooleanLike" } as const;

/** Gives each class of one program a single ErrorType. Classes are told apart by declaration, never by shape. */
export class ErrorTypes {
  readonly #ts: Compiler;
  readonly #program: TS.Program;
  readonly #checker: TS.TypeChecker;

  constructor(ts: Compiler, program: TS.Program) {
    this.#ts = ts;
    this.#program = program;
    this.#checker = program.getTypeChecker();
  }

  /** The errors that a value of this type may be, with `undefined` for each that has no name. */
  ofValue(type: TS.Type): (ErrorType | undefined)[] {
    const { TypeFlags } = this.#ts;
    if (type.isUnion()) return type.types.flatMap((member) => this.ofValue(member));
    if (type.flags & (TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Never)) return [];
    if (type.isTypeParameter()) {
      const constraint = this.#checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? this.ofValue(constraint) : [undefined];
    }
    const primitive = Object.entries(PRIMITIVES).find(([, flag]) => (type as TS.Type).flags & TypeFlags[flag]);
    return [primitive ? this.#nameOnly(primitive[0]) : this.#ofObject(type)];
  }

  /** The class that an expression such as the right side of `instanceof` stands for. */
  ofClass(expression: TS.Expression): ErrorType | undefined {
    const type = this.#checker.getTypeAtLocation(expression);
    if (type.flags & this.#ts.TypeFlags.Any) return this.#nameOnly(lastWord(expression.getText()));
    const instance = type.getConstructSignatures()[0]?.getReturnType();
    return instance && this.#ofObject(instance);
  }

  /** The type that a name in a comment or an option stands for. It need not be in scope at `place`. */
  named(name: string, place?: TS.Node): ErrorType {
    if (lastWord(name) === SYSTEM_ERROR) return this.named("Error");
    const symbol = this.#resolve(name, place) ?? this.#classNamed(lastWord(name));
    return (symbol && this.#ofSymbol(symbol)) ?? this.#nameOnly(lastWord(name));
  }

  /** The members of a union that has a name of its own, or else the one type. */
  allNamed(name: string, place: TS.Node): ErrorType[] {
    const symbol = this.#resolve(name, place);
    if (!symbol || !(symbol.flags & this.#ts.SymbolFlags.TypeAlias)) return [this.named(name, place)];
    const members = this.ofValue(this.#checker.getDeclaredTypeOfSymbol(symbol)).filter((member) => !!member);
    return members.length > 0 ? members : [this.#nameOnly(lastWord(name))];
  }

  #resolve(name: string, place: TS.Node | undefined): TS.Symbol | undefined {
    const { Type, Value, Namespace } = this.#ts.SymbolFlags;
    const [first = "", ...members] = name.split(".");
    const tools = { ts: this.#ts, checker: this.#checker };
    let symbol = this.#checker.resolveName(first, place, Type | Value | Namespace, false);
    for (const member of members) {
      symbol &&= this.#checker.tryGetMemberInModuleExports(member, followAlias(tools, symbol));
    }
    return symbol && followAlias(tools, symbol);
  }

  readonly #classNamed = memoize((name: string): TS.Symbol | undefined => {
    const [only, other] = this.#program
      .getSourceFiles()
      .flatMap(({ statements }) => statements.filter(this.#ts.isClassDeclaration))
      .filter((declaration) => ownName(declaration) === name);
    return only?.name && !other ? this.#checker.getSymbolAtLocation(only.name) : undefined;
  });

  readonly #nameOnly = memoize((name: string): ErrorType =>
    name === "Error" || Object.hasOwn(PRIMITIVES, name) ? { name } : { name, base: this.named("Error") },
  );

  #ofObject(type: TS.Type): ErrorType | undefined {
    if (!type.isIntersection()) return type.getSymbol() && this.#ofSymbol(type.symbol);
    const parts = type.types.map((part) => this.#ofObject(part)).filter((part) => !!part);
    return parts.toSorted((a, b) => lineageOf(b).length - lineageOf(a).length)[0];
  }

  readonly #inProgress = new Set<TS.Symbol>();

  readonly #ofSymbol = memoize((symbol: TS.Symbol): ErrorType | undefined => {
    const { Class, Interface } = this.#ts.SymbolFlags;
    if (!(symbol.flags & (Class | Interface)) || this.#inProgress.has(symbol)) return undefined;
    this.#inProgress.add(symbol);
    const declared = this.#checker.getDeclaredTypeOfSymbol(symbol);
    const base = this.#baseOf(symbol, declared);
    // A default export's symbol is called "default", and a class expression may take its variable's name.
    const declaration = symbol.declarations?.[0];
    const name = declaration && (ownName(declaration) ?? ownName(declaration.parent));
    return name && name !== SYSTEM_ERROR ? { name, base, declared } : base;
  });

  #baseOf(symbol: TS.Symbol, declared: TS.Type): ErrorType | undefined {
    const bases = (declared.getBaseTypes() ?? []).map((base) => this.#ofObject(base)).filter((base) => !!base);
    if (bases.length > 0) return bases.find((base) => lineageOf(base).at(-1)?.name === "Error") ?? bases[0];
    const written = symbol.declarations
      ?.find(this.#ts.isClassLike)
      ?.heritageClauses?.find(({ token }) => token === this.#ts.SyntaxKind.ExtendsKeyword)?.types[0];
    return written && this.#nameOnly(lastWord(written.expression.getText()));
  }
}

export function lastWord(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}
