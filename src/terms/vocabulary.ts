export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const OWL = 'http://www.w3.org/2002/07/owl#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const SKOS = 'http://www.w3.org/2004/02/skos/core#';
export const SW = 'urn:samewise:';

export const RDF_TYPE = `${RDF}type`;
/** The properties that give an entity's class. */
export const TYPINGS: readonly string[] = [RDF_TYPE, 'http://www.wikidata.org/prop/direct/P31'];
export const LABEL = `${RDFS}label`;
export const SAME_AS = `${OWL}sameAs`;
export const DIFFERENT_FROM = `${OWL}differentFrom`;

export const XSD_STRING = `${XSD}string`;
export const XSD_BOOLEAN = `${XSD}boolean`;
export const XSD_INTEGER = `${XSD}integer`;
export const XSD_DECIMAL = `${XSD}decimal`;
export const XSD_FLOAT = `${XSD}float`;
export const XSD_DOUBLE = `${XSD}double`;
export const XSD_DATE = `${XSD}date`;
export const XSD_DATE_TIME = `${XSD}dateTime`;
export const XSD_YEAR = `${XSD}gYear`;
export const XSD_YEAR_MONTH = `${XSD}gYearMonth`;

export const REIFIES = `${RDF}reifies`;
export const ADDRESS_OF = `${SW}addressOf`;
export const PROBABILITY = `${SW}probability`;
/** What a rule concludes in the place of "false". Its subject and object are what clashes. */
export const CONTRADICTION = `${SW}contradiction`;
/** What an equality rule concludes beside sameAs, where different names are different things. */
export const EQUALS = `${SW}equals`;
export const REPLACED_BY = `${SW}replacedBy`;
/** Of an entity and a text: one of its names at an endpoint has all the words of the text. */
export const NAME_HAS_WORDS = `${SW}nameHasWords`;
