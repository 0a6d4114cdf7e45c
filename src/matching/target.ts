/** What `--to` names: nothing, a file, or an endpoint. Each has its survey. */
import { existsSync } from 'node:fs';
import { calling, type Sources } from '../calls/call.js';
import { unique } from '../collections.js';
import { describeEndpoint, type EndpointSettings } from '../sources/endpoints/settings.js';
import type { SourceSettings } from '../sources/settings.js';
import type { Prefixes } from '../terms/prefixes.js';
import { acquaintance, type Visit } from './endpoint/acquaintance.js';
import { EndpointSurvey } from './endpoint/endpoint-survey.js';
import { Lookups } from './endpoint/lookups.js';
import { named } from './profiling/input.js';
import type { MatchRequest } from './options.js';
import { isName } from './profiling/profile.js';
import type { Own, Survey } from './survey.js';

export type Open<Opened extends Sources = Sources> = (settings: SourceSettings) => Promise<Opened>;

export type Target =
  { readonly file: string } | { readonly name: string; readonly settings: EndpointSettings };

/** A name of the configuration comes first, and then a file that exists. */
export function targetOf(to: string, { endpoints = {} }: SourceSettings): Target {
  const isConfigured = Object.hasOwn(endpoints, to);
  if (!isConfigured && existsSync(to)) return { file: to };
  const settings = describeEndpoint(isConfigured ? endpoints[to]! : to);
  if (settings.file !== undefined) return { file: settings.file };
  if (settings.url !== undefined && !settings.url.includes('://')) return { file: to };
  return { name: isConfigured ? to : (settings.preset ?? 'target'), settings };
}

export async function surveyEndpoint(
  own: Own,
  { name, settings }: Extract<Target, { name: string }>,
  request: MatchRequest,
  configured: readonly string[] | undefined,
  prefixes: Prefixes,
  open: Open,
): Promise<Survey> {
  const stats = { requests: 0, importedFacts: 0 };
  const gaps: string[] = [];
  const visit: Visit = async (each, languages, work) =>
    calling(
      await open({ endpoints: { [name]: each }, languages: languages?.length ? languages : undefined }),
      request,
      async (call) => {
        const lookups = new Lookups(call);
        const result = await work(lookups);
        stats.requests += call.allowance.requests;
        stats.importedFacts += call.allowance.importedFacts;
        gaps.push(...lookups.gaps);
        return result;
      },
    );
  const most = Math.max(...own.profiles.filter(isName).map(({ variety }) => variety));
  const labels = Object.entries(request.columns ?? {})
    .filter(([column, property]) => {
      const profile = named(column, own.input.table?.columns ?? own.profiles, own.input.entry.file);
      return isName(profile) && profile.variety >= 0.8 * most && !/^[\w-]*:[^/]+\/|>\//.test(property);
    })
    .map(([, property]) => prefixes.expand(property));
  const met = await acquaintance(settings, labels, visit);
  const known = { ...met, languages: configured ?? met.languages };
  const survey = await visit(known.settings, known.languages, (lookups) =>
    new EndpointSurvey(own, known, lookups, request, prefixes).run(),
  );
  return { ...survey, stats, gaps: unique(gaps) };
}
