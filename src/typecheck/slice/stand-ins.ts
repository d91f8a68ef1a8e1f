// A known type stands in for a body as a signature without its `forall`, which is not valid in every module. GHC then
// infers the kinds of the variables again, and may get others: `forall {f :: * -> *}. Proxy f` turns into `Proxy f` with
// `f :: *`. So each signature comes with an unsigned probe, for which GHC prints the type as it has understood it.

import { isOperator } from '../../lexical';
import type { SourceModule } from '../../syntax/module';
import { parseTypeIfPossible } from '../../types/parse';
import { printType } from '../../types/print';
import { prefixForm, type Type, variablesOf } from '../../types/type';
import { type MappedDiagnostic, ofKind } from '../scratch-module';

export function writtenPart(type: Type): Type {
  return type.kind === 'forall' ? type.body : type;
}

/** The signature for a known type and, if it has variables, its probe. */
export function standInFor(module: SourceModule, name: string, type: Type): string[] {
  const qualified = isOperator(name) ? `(${module.name}.${name})` : `${module.name}.${name}`;
  const probes = variablesOf(type).length > 0 ? [`${probeFor(name)} () = ${qualified}`] : [];
  return [`${prefixForm(name)} :: ${printType(writtenPart(type))}`, ...probes];
}

/** The bindings whose probes show that a variable of the known type has got another kind. */
export function withLostKinds(typed: ReadonlyMap<string, Type>, diagnostics: MappedDiagnostic[]): string[] {
  const reported = new Map(
    ofKind('missing-signature', diagnostics).map(({ content }) => [content.name, content.type]),
  );
  return [...typed].flatMap(([name, type]) => {
    const text = reported.get(probeFor(name));
    return text === undefined || kindsIn(parseTypeIfPossible(text)) === kindsIn(type) ? [] : name;
  });
}

/** Names a binding's probe. It writes the binding's name in hexadecimal, since an operator cannot be part of an identifier. */
function probeFor(name: string): string {
  return `addsig'kinds'${Buffer.from(name).toString('hex')}`;
}

/** The kinds that a type's `forall` states. They are sorted, because GHC may rename and reorder the variables. */
function kindsIn(type: Type | undefined): string {
  const kinds = type?.kind === 'forall' ? type.binders.flatMap(({ annotation }) => annotation ?? []) : [];
  return JSON.stringify(kinds.map((kind) => printType(kind)).sort());
}
