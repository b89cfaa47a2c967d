// What a path suggests of a file. Each pattern is for a path from the project's root, with forward slashes.

/** A folder of other people's code, or of a build. */
export const VENDORED_PATH = /(^|\/)(vendor(ed|s)?|third[_-]?party|contrib|node_modules|[\w-]+-dist)\//i;

export const EXAMPLE_PATH = /(^|\/)(([\w-]+-)?(examples?|demos?)|samples?)\/|\.stories\./i;

/** A manual's samples and tools. Among a program's own sources, `docs` is a feature. */
export const MANUAL_PATH = /^((?!(src|lib|server|client)\/)[^/]+\/)*(versioned_)?docs\//;

/** A numbered step of a database's history, which nobody edits once it has run. */
export const MIGRATION_PATH = /(^|\/)migrations?\/\d{3,}[^/]*$/i;

/** What only tests use, outside the folders that runners look in. */
export const TEST_SUPPORT_PATH = /(^|\/)(test[_-]?(helpers?|utils?|support|lib)|[\w-]+[_-]tests|mocks)(\/|\.\w+$)/i;

/** Code that is compiled to test types, and never runs. */
export const TYPE_TEST_PATH =
  /(^|\/)(test-d(ts)?|(__)?(types?|dts)[_-]?tests?(__)?)\/|\.((test|spec)-d|tst|types?-?test)\.[cm]?tsx?$/i;

/** A folder under which names are often those of URLs. */
export const ROUTING_FOLDER = /^(app|pages|routes|api|controllers)$/;
