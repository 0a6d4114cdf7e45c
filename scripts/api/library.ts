/**
 * The structure of what a package exports. API Extractor reports declarations as they are written, so a renamed inner
 * type, or an interface that becomes a mapped type, changes its report. Nor does it tell an addition from a break.
 */
import ts from 'typescript';
import { fact, requiring, type Role } from './facts.js';

const OPPOSITE = { in: 'out', out: 'in', has: 'has' } as const;
const NODE: ts.CompilerOptions = { lib: ['lib.es2023.d.ts'], types: ['node'] };

const isOptional = ({ flags }: ts.Symbol): boolean => (flags & ts.SymbolFlags.Optional) !== 0;
const isForeign = ({ declarations }: ts.Symbol): boolean =>
  declarations?.some((each) => each.getSourceFile().fileName.includes('/node_modules/')) ?? false;
const isHidden = ({ valueDeclaration }: ts.Symbol): boolean =>
  !!valueDeclaration &&
  (ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;

/** The types on the way down, with their paths, so that a recursive type can point back. */
type Above = ReadonlyMap<ts.Type, string>;

class Structure {
  readonly facts = new Set<string>();
  /** These are described once, and referred to as `@Name`. */
  readonly names = new Map<ts.Type, string>();
  private readonly described = new Set<string>();

  constructor(private readonly checker: ts.TypeChecker) {}

  describeValue(name: string, type: ts.Type): void {
    this.describe('out', name, type, new Map());
  }

  describeExport(role: Role, name: string, type: ts.Type): void {
    const isDone = (each: string): boolean => this.described.has(`${each} ${name}`);
    if (isDone(role) || (role === 'has' && (isDone('in') || isDone('out')))) return;
    this.described.add(`${role} ${name}`);
    if (this.names.get(type) === name) this.describeObject(role, name, type, new Map());
    else this.describe(role, name, type, new Map());
  }

  private add(role: Role, path: string, value: string): void {
    this.facts.add(fact(role, path, value));
  }

  private describe(role: Role, path: string, type: ts.Type, above: Above, optional = false): void {
    for (const member of type.isUnion() ? type.types : [type]) {
      if (optional && member.flags & ts.TypeFlags.Undefined) continue;
      const parts = member.isIntersection() ? member.types : [member];
      const primitive = parts.find(({ flags }) => !(flags & ts.TypeFlags.Object));
      const name = this.names.get(member);
      if (primitive) this.add(role, path, this.checker.typeToString(primitive));
      else if (name) {
        this.add(role, path, `@${name}`);
        this.describeExport(role, name, member);
      } else if (above.has(member)) this.add(role, path, `@${above.get(member)}`);
      else this.describeObject(role, path, member, new Map([...above, [member, path]]));
    }
  }

  private describeObject(role: Role, path: string, type: ts.Type, above: Above): void {
    const { checker } = this;
    const symbol = type.getSymbol();
    const isTuple = checker.isTupleType(type);
    const isNominal = symbol && symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
    if (isTuple || (isNominal && isForeign(symbol))) {
      const items = checker.getTypeArguments(type as ts.TypeReference);
      if (checker.isArrayType(type)) {
        this.add(role, path, symbol?.name === 'Array' ? 'array' : 'readonly array');
        return this.describe(role, `${path}[]`, items[0]!, above);
      }
      this.add(role, path, symbol?.name ?? `tuple of ${items.length}`);
      // Only a container's parameters are ours. Others change with the version of their package.
      if (isTuple) items.forEach((item, at) => this.describe(role, `${path}[${at}]`, item, above));
      else if (/Promise|Iterable|Map|Set/.test(symbol!.name))
        items
          .slice(0, /Map/.test(symbol!.name) ? 2 : 1)
          .forEach((item, at) => this.describe(role, `${path}<${at || ''}>`, item, above));
      return;
    }
    for (const call of type.getCallSignatures()) this.describeCall(role, path, call, above);
    for (const call of type.getConstructSignatures()) this.describeCall(role, `${path}.new`, call, above);
    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return;
    const properties = type.getProperties().filter((each) => !isHidden(each));
    this.add(role, path, requiring(properties.filter((each) => !isOptional(each)).map(({ name }) => name)));
    for (const each of properties) {
      const name = each.name.replace(/^__@(\w+)@\d+$/, '[Symbol.$1]');
      this.describe(role, `${path}.${name}`, checker.getTypeOfSymbol(each), above, isOptional(each));
    }
    for (const index of checker.getIndexInfosOfType(type))
      this.describe(role, `${path}.*`, index.type, above);
  }

  /** Parameters go by position, since a caller never names them. */
  private describeCall(role: Role, path: string, call: ts.Signature, above: Above): void {
    const required: string[] = [];
    this.add(role, path, 'function');
    call.parameters.forEach((parameter, at) => {
      const declaration = parameter.valueDeclaration as ts.ParameterDeclaration;
      const optional = this.checker.isOptionalParameter(declaration) || !!declaration.dotDotDotToken;
      if (!optional) required.push(String(at));
      this.describe(
        OPPOSITE[role],
        `${path}(${at})`,
        this.checker.getTypeOfSymbol(parameter),
        above,
        optional,
      );
    });
    this.add(OPPOSITE[role], `${path}(…)`, requiring(required));
    this.describe(role, `${path}()`, call.getReturnType(), above);
  }
}

const exportFact = (entry: string, name: string, kind: string): string =>
  fact('has', `${entry} ${name}`, kind);

/**
 * `entries` gives the declaration file of each import path. Only the types that `released` exports are referred to by
 * name, so that to export one more changes no line.
 */
export function libraryFacts(
  entries: Readonly<Record<string, string>>,
  released?: readonly string[],
  globals: ts.CompilerOptions = NODE,
): string[] {
  const program = ts.createProgram(Object.values(entries), {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    ...globals,
  });
  const checker = program.getTypeChecker();
  const structure = new Structure(checker);
  const values: [string, ts.Type][] = [];
  const types: [string, ts.Type][] = [];
  for (const [entry, file] of Object.entries(entries)) {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`${file} is missing: run "npm run build"`);
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(source)!)) {
      const { name } = exported;
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isTypeOnly = exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
      if (symbol.flags & ts.SymbolFlags.Value && !isTypeOnly) {
        structure.facts.add(exportFact(entry, name, 'value'));
        values.push([name, checker.getTypeOfSymbol(symbol)]);
      }
      if (symbol.flags & ts.SymbolFlags.Type) {
        const [line, type] = [exportFact(entry, name, 'type'), checker.getDeclaredTypeOfSymbol(symbol)];
        structure.facts.add(line);
        types.push([name, type]);
        const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
        if (isObject && (released?.includes(line) ?? true)) structure.names.set(type, name);
      }
    }
  }
  for (const [name, type] of values) structure.describeValue(name, type);
  for (const [name, type] of types) structure.describeExport('has', name, type);
  return [...structure.facts];
}
