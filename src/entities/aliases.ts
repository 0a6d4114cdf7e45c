import type { Workspace } from '../sources/workspace.js';
import type { TermId } from '../terms/dictionary.js';

/** Under the rule set `web`, a redirect or another spelling is left out where the address that it stands for is given. */
export function withoutAliases(
  members: readonly TermId[],
  ranks: ReadonlyMap<TermId, number>,
  isWanted: ((entity: TermId) => boolean) | undefined,
  workspace: Workspace,
): readonly TermId[] {
  const { addresses } = workspace;
  if (!addresses) return members;
  const all = new Set(members);
  return members.filter((member) => {
    if (ranks.has(member) || (!isWanted && workspace.isLocal(member))) return true;
    const preferred = addresses.entityAt(member);
    const redirects = addresses
      .redirectsOf(preferred ?? member)
      .filter((target) => all.has(target) && target !== member);
    return (
      redirects.length === 0 && (preferred === undefined || (isWanted !== undefined && !isWanted(preferred)))
    );
  });
}
