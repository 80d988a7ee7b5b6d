import { describe, expect, test } from 'vitest';
import { madeUp } from '../support/secrets.js';
import { fill, ruleAndValue, scanEach } from './support.js';

const SIG = '<alnum:43>%3D';
const BLOB = 'https://acct.blob.core.windows.net/c/b';
const ROUTABLE = '<url:36>.01.10<loweralnum:7>';
const JWT = 'eyJ<url:17>.eyJ<url:300>.<url:86>';

/** Formats that need no name beside them: the rule, the token, and a file where it stands at `§`. */
const BY_SHAPE = [
  ['gitlab-deploy-token', `gldt-${ROUTABLE}`, 'ci.sh', 'git clone https://deployer:§@gitlab.com/corp/shop.git'],
  ['gitlab-deploy-token', 'gldt-<url:20>', 'NOTES.md', 'The old one was §. It is gone.'],
  ['gitlab-agent-token', `glagent-${ROUTABLE}`, 'up.sh', 'helm install agent gitlab/gitlab-agent --set config.token=§'],
  ['gitlab-workspace-token', `glwt-${ROUTABLE}`, '.env', 'GL_TOKEN=§'],
  ['gitlab-runner-controller-token', 'glrct-<url:20>', 'reply.json', '{"id":1,"token":"§"}'],
  ['gitlab-iam-token', 'gliamrt-<url:43>.<url:43>', 'reply.json', '{"refresh_token":"§"}'],
  ['gitlab-iam-token', 'gliamac-<url:43>.<url:43>', 'access.log', 'GET /callback?code=§&state=1'],
  ['atlassian-api-token', 'ATATT3<url:177>=<HEX:8>', '.env', 'JIRA_API_TOKEN=§'],
  ['atlassian-api-token', 'ATATT3<url:177>\\=<HEX:8>', 'jira.properties', 'jira.token=§'],
  [
    'azure-cache-for-redis-key',
    '<alnum:10>+<alnum:10>/<alnum:11>AzCa<alnum:2>+<alnum:3>=',
    'cache.py',
    'redis.StrictRedis(host="shop.redis.cache.windows.net", port=6380, password="§", ssl=True)',
  ],
  ['azure-service-key', '<alnum:52>JQQJ9D<alnum:26>', '.env', 'AZURE_OPENAI_API_KEY=§'],
  ['azure-service-key', '<alnum:52>JQQJ9H<alnum:26>', 'call.sh', 'curl -H "api-key: §" "$ENDPOINT"'],
  ['azure-api-management-key', '<base64:76>APIM<base64:5>Q==', 'secrets.json', '{"primaryKey": "§"}'],
  ['azure-event-grid-key', '<base64:33>AZEGB<base64:5>=', 'send.sh', 'curl -H "aeg-sas-key: §" "$TOPIC"'],
  ['azure-machine-learning-key', '<base64:76>+AMC<base64:5>g==', 'score.py', "api_key = '§'"],
  ['azure-refresh-token', '0.A<url:54>.Ag<url:700>', 'msal_token_cache.json', '{"secret": "§"}'],
  ['azure-refresh-token', '1.A<url:54>.Ag<url:1400>', 'token.http', 'grant_type=refresh_token&refresh_token=§&a=1'],
  ['aws-claude-platform-api-key', 'aws-external-anthropic-api-key-<base64:131>=', '.env', 'ANTHROPIC_AWS_API_KEY=§'],
  ['alibaba-sts-token', 'CAIS<base64:602>==', 'sts.json', '{"Credentials": {"SecurityToken": "§"}}'],
  ['stripe-organization-key', 'sk_org_live_<alnum:99>', 'pay.js', "const stripe = new Stripe('§');"],
  ['stripe-organization-key', 'rk_org_<alnum:99>', '.env', 'STRIPE_API_KEY=§'],
  ['stripe-organization-test-key', 'sk_org_test_<alnum:99>', 'pay.sh', 'curl https://api.stripe.com/v1/charges -u §:'],
  ['databricks-service-principal-token', 'dkea<hex:32>', '.databrickscfg', '[DEFAULT]\ntoken = §'],
  ['databricks-service-principal-token', 'dosa<hex:32>', '.env', 'DATABRICKS_TOKEN=§'],
  ['elastic-cloud-api-key', 'essu_<base64:90>==', 'list.sh', 'curl -H "Authorization: ApiKey §" "$API"'],
  ['clickhouse-cloud-api-secret', '4b1d<alnum:38>', 'main.tf', 'provider "clickhouse" {\n  token_secret = "§"\n}'],
  ['convex-deploy-key', 'prod:happy-otter-123|eyJ2MiI6I<base64:46>=', '.env.local', 'CONVEX_DEPLOY_KEY=§'],
  ['convex-deploy-key', 'preview:corp:shop|eyJ2MiI6I<base64:46>=', 'ci.sh', "CONVEX_DEPLOY_KEY='§' npx convex deploy"],
  ['docker-swarm-unlock-key', 'SWMKEY-1-<base64:43>', 'unlock.sh', 'echo § | docker swarm unlock'],
  ['tigris-secret-access-key', 'tsec_<url:30>+<url:39>', '.env', 'AWS_SECRET_ACCESS_KEY=§'],
  ['hugging-face-oauth-token', 'hf_oauth_<alnum:34>', 'reply.json', '{"access_token": "§"}'],
  ['hugging-face-oauth-token', `hf_jwt_${JWT}`, '.env', 'HF_TOKEN=§'],
  ['minimax-api-key', 'sk-api-<url:119>', '.env', 'MINIMAX_API_KEY=§'],
  ['baidu-qianfan-api-key', 'bce-v3/ALTAK-<alnum:21>/<hex:40>', 'chat.py', 'client = OpenAI(api_key="§")'],
  ['cursor-api-key', 'key_<hex:64>', 'team.sh', 'curl https://api.cursor.com/teams/members -u §:'],
  ['retell-ai-api-key', 'key_<hex:28>', 'call.js', "const client = new Retell({ apiKey: '§' });"],
  ['devin-api-key', 'cog_<[a-z2-7]:52>', 'run.sh', 'curl -H "Authorization: Bearer §" "$API"'],
  ['devin-legacy-api-key', 'apk_user_<base64:150>==', '.env', 'DEVIN_API_KEY=§'],
  ['devin-legacy-api-key', 'apk_<base64:91>=', '.env', 'DEVIN_API_KEY=§'],
  ['mem0-api-key', 'm0-<alnum:40>', 'memory.py', 'client = MemoryClient(api_key="§")'],
  ['composio-api-key', 'ak_<url:20>', 'compose.yml', `      COMPOSIO_API_KEY: \${COMPOSIO_API_KEY:-§}`],
  ['browser-use-api-key', 'bu_<url:43>', 'task.sh', 'curl -H "X-Browser-Use-API-Key: §" "$API"'],
  ['coze-access-token', 'pat_<alnum:64>', 'bot.py', 'coze = Coze(auth=TokenAuth(token="§"))'],
  ['brave-search-api-key', 'BSA<url:28>', 'search.sh', 'curl -H "X-Subscription-Token: §" "$API"'],
  ['figma-token', 'figp_<url:52>==', 'export.sh', 'curl -H "X-Figma-Token: §" "$API"'],
  ['sonarqube-cloud-organization-token', 'sqco_<alnum:59>', 'scan.sh', 'sonar-scanner -Dsonar.token=§'],
  ['shopify-partner-api-token', 'prtapi_<hex:32>', 'apps.sh', 'curl -H "X-Shopify-Access-Token: §" "$API"'],
  ['open-vsx-prefixed-access-token', 'ovsxat_<uuid>', 'publish.sh', 'npx ovsx publish -p §'],
  ['open-vsx-prefixed-access-token', 'ovsxp_<uuid>', '.env', 'OVSX_PAT=§'],
  ['slack-rotating-app-level-token', 'xoxe.xapp-1-<alnum:164>', '.env', 'SLACK_APP_TOKEN=§'],
  ['notion-refresh-token', 'nrt_<alnum:47>', 'reply.json', '{"token_type":"bearer","refresh_token":"§"}'],
  ['airtable-oauth-token', 'oaa<alnum:14>.v1.eyJ<url:180>.<hex:64>', 'reply.json', '{"access_token":"§"}'],
  ['mapbox-temporary-token', 'tk.eyJ<url:240>.<url:22>', 'map.js', "get('https://api.mapbox.com/a?access_token=§');"],
  ['cloudsmith-prefixed-api-key', 'csa_<hex:30><alnum:6>', 'credentials.ini', '[default]\napi_key=§'],
  ['packagist-api-secret', 'packagist_acs_<hex:72>', 'sync.php', "$client->authenticate($key, '§');"],
  ['packagist-token', 'packagist_cut_<hex:68>', 'ci.sh', 'composer config http-basic.repo.packagist.com token §'],
  ['unleash-personal-access-token', 'user:<hex:56>', 'flags.sh', 'curl -H "Authorization: §" "$API"'],
  ['adafruit-io-key', 'aio_<alnum:28>', 'config.h', '#define IO_KEY "§"'],
  ['canva-client-secret', 'cnvca<url:51>', '.env', 'CANVA_CLIENT_SECRET=§'],
  ['miro-access-token', 'eyJtaXJv<alnum:22>_<url:27>', 'board.js', "const api = new MiroApi('§');"],
  ['liveblocks-secret-key', 'sk_prod_<url:64>', 'route.ts', 'new Liveblocks({ secret: "§" });'],
  ['liveblocks-secret-key', 'sk_dev_<url:64>', '.env.local', 'LIVEBLOCKS_SECRET_KEY=§'],
  ['arcjet-key', 'ajkey_01<loweralnum:24>', '.env.local', 'ARCJET_KEY=§'],
  ['unkey-root-key', 'unkey_<alnum:24>', 'keys.ts', 'const unkey = new Unkey({ rootKey: "§" });'],
  ['unkey-root-key', 'unkey_<alnum:8>unkeyv1<alnum:42>', '.env', 'UNKEY_ROOT_KEY=§'],
  ['dub-api-key', 'dub_<alnum:24>', 'links.ts', 'const dub = new Dub({ token: "§" });'],
  ['builder-io-private-key', 'bpk-<hex:32>', '.env', 'BUILDER_PRIVATE_KEY=§'],
  ['coderabbit-api-key', 'cr-<hex:58>', 'review.sh', 'coderabbit review --api-key §'],
  ['configcat-sdk-key', 'configcat-sdk-1/<url:22>/<url:22>', 'flags.js', "configcat.getClient('§');"],
  ['devcycle-server-key', 'dvc_server_<alnum:32>', '.env', 'DEVCYCLE_SERVER_SDK_KEY=§'],
  ['devcycle-server-key', 'dvc_server_<uuid>_<hex:7>', 'flags.js', "initializeDevCycle('§');"],
  ['fullstory-api-key', 'na1.<base64:100>', 'users.sh', 'curl -H "Authorization: Basic §" "$API"'],
  ['rootly-api-key', 'rootly_<hex:64>', 'main.tf', 'provider "rootly" {\n  api_token = "§"\n}'],
  ['aikido-client-secret', 'AIK_SECRET_<alnum:64>', '.env', 'AIKIDO_CLIENT_SECRET=§'],
  ['aikido-ci-token', 'AIK_CI_US_<alnum:64>', 'scan.sh', 'aikido-local-scanner scan . --apikey §'],
  ['dependency-track-api-key', 'odt_<alnum:32>', 'bom.sh', 'curl -H "X-Api-Key: §" "$API"'],
  ['dependency-track-api-key', 'odt_<alnum:8>_<alnum:32>', 'pom.xml', '<apiKey>§</apiKey>'],
  ['stackhawk-api-key', 'hawk.<url:20>.<url:20>', 'scan.sh', 'docker run -e API_KEY=§ stackhawk/hawkscan'],
  ['mailgun-key', '<hex:32>-<hex:8>-<hex:8>', 'send.sh', 'curl --user "api:§" "$API/messages"'],
  ['zhipu-ai-key', '<hex:32>.<alnum:16>', 'chat.py', 'client = OpenAI(api_key="§")'],
];

/** Formats that only their surroundings tell from other random text. */
const BY_CONTEXT = [
  ['azure-sas-token', SIG, 'get.py', `get("${BLOB}?sp=r&sv=2022-11-02&sr=b&sig=§")`],
  ['azure-sas-token', SIG, 'get.py', `get("${BLOB}?se=2027-01-01&sig=§&sp=r&sr=b&sv=2022-11-02")`],
  ['azure-sas-token', SIG, 'get.py', `get("${BLOB}?sig=§&sv=2022-11-02")`],
  ['azure-sas-token', SIG, '.env', 'AZURE_STORAGE_SAS_TOKEN=sig=§&sp=r&sv=2022-11-02'],
  ['azure-sas-token', '<alnum:20>%2B<alnum:22>%3D', 'get.py', `get("${BLOB}?sig=§&sp=r&sv=2022-11-02")`],
  ['azure-sas-token', '<alnum:43>=', 'get.py', `get("${BLOB}?sig=§&sp=r&sv=2022-11-02")`],
  ['azure-sas-token', SIG, 'page.html', `<a href="${BLOB}?sv=2022-11-02&amp;sig=§&amp;sp=r">`],
  ['azure-sas-token', SIG, 'page.html', `<a href="${BLOB}?sp=r&amp;sig=§&amp;sv=2022-11-02">`],
  ['azure-sas-token', SIG, 'reply.json', `{"url":"${BLOB}?sv=2022-11-02\\u0026sig=§\\u0026sp=r"}`],
  ['azure-sas-token', SIG, 'reply.json', `{"url":"${BLOB}?sp=r\\u0026sig=§\\u0026sv=2022-11-02"}`],
  ['azure-sas-token', SIG, 'send.http', 'Authorization: SharedAccessSignature sig=§&se=1900000000&skn=send&sr=shop'],
  ['azure-sas-token', SIG, 'send.http', 'Authorization: SharedAccessSignature skn=send&sig=§&se=1900000000&sr=shop'],
  ['cloudflare-legacy-global-api-key', '<hex:37>', 'dns.sh', 'curl -H "X-Auth-Key: §" "$API"'],
  ['cloudflare-legacy-global-api-key', '<hex:40>', '.env', 'CLOUDFLARE_API_KEY=§'],
  ['cloudflare-legacy-global-api-key', '<hex:45>', 'certbot.ini', 'dns_cloudflare_api_key = §'],
  ['snowflake-programmatic-access-token', '<url:220>', '.env', 'SNOWFLAKE_TOKEN=§'],
  ['snowflake-programmatic-access-token', '<url:220>', 'connections.toml', '[snowflake]\ntoken = "§"'],
  ['ollama-api-key', '<hex:32>.<url:24>', '.env', 'OLLAMA_API_KEY=§'],
  ['vault-legacy-batch-or-recovery-token', 'b.AAAAAQ<url:130>', 'read.sh', 'curl -H "X-Vault-Token: §" "$API"'],
  ['vault-legacy-batch-or-recovery-token', 'r.<alnum:24>', 'recover.sh', 'export VAULT_TOKEN=§'],
  ['trello-token', '<hex:64>', 'cards.sh', 'curl "https://api.trello.com/1/members/me?key=$KEY&token=§"'],
  ['trello-token', 'ATTA<hex:64><HEX:8>', '.env', 'TRELLO_TOKEN=§'],
  ['aiven-auth-token', '<base64:370>==', 'list.sh', 'curl -H "Authorization: aivenv1 §" "$API"'],
  ['aiven-auth-token', '<base64:372>', 'main.tf', 'provider "aiven" {\n  api_token = "§"\n}'],
  ['mailgun-key-by-name', '<hex:32>-<hex:8>-<hex:8>', '.env', 'MAILGUN_API_KEY=§'],
  ['zhipu-ai-api-key', '<hex:32>.<alnum:16>', '.env', 'ZHIPUAI_API_KEY=§'],
];

/** Text that begins as a format does: the rule that must pass over it, and the text. */
const LOOK_ALIKES = [
  ['cloudflare-legacy-global-api-key', '- Fix the Cloudflare DNS provider (<hex:40>)'],
  ['cursor-api-key', 'DOTENV_KEY=dotenv://:key_<hex:64>@dotenv.org/vault/.env.vault'],
  ['cursor-api-key', 'GET cache_key_<hex:64>'],
  ['composio-api-key', 'int ak_<>set_default_channel1(void);'],
  ['composio-api-key', 'blob = "<url:30>-ak_<url:20>-<url:30>"'],
  ['coze-access-token', 'github_<>pat_<alnum:64>'],
  ['brave-search-api-key', '@protocol BSA<>PIRequestControllerDelegate'],
  ['clickhouse-cloud-api-secret', 'id = 4b1d<hex:38>'],
  ['alibaba-sts-token', '<base64:76>\nCAIS<base64:72>\n<base64:76>'],
  ['vault-legacy-batch-or-recovery-token', 'var token=r.<>acquireTokenSilentlyForUser;'],
  ['unleash-personal-access-token', 'curl -u user:<hex:56> "$API"'],
];

function foundOnce(cases) {
  let scanned;
  const tokens = cases.map(([, template], index) => madeUp(template, index + 1));
  const files = cases.map(([, , name, text], index) => [name, fill(text, tokens[index])]);
  for (const [index, [rule, template, name]] of cases.entries()) {
    test(`${rule}: ${template} in ${name}`, async () => {
      scanned ??= scanEach(files);
      expect((await scanned)[index].findings.map(ruleAndValue)).toEqual([[rule, tokens[index]]]);
    });
  }
}

const placedAt = (name, text) => BY_SHAPE.map(([rule, template]) => [rule, template, name, text]);

describe('a token is reported once, whole, by its rule', () => {
  describe('where it is used', () => foundOnce([...BY_SHAPE, ...BY_CONTEXT]));
  describe('on a line of its own', () => foundOnce(placedAt('notes.txt', '§')));
  describe('under a name that says nothing', () => foundOnce(placedAt('settings.py', 'value = "§"')));
});

test('an Atlassian token in a URL is reported as it reads once decoded', async () => {
  const token = madeUp('ATATT3<url:177>=<HEX:8>');
  const url = `https://dev:${token.replace('=', '%3D')}@bitbucket.org/corp/shop.git`;
  const [{ findings }] = await scanEach([['clone.sh', `git clone ${url}`]]);
  expect(findings.map(ruleAndValue)).toEqual([['atlassian-api-token', token]]);
});

test('names, ids and hashes that begin as a token does are not taken for one', async () => {
  const results = await scanEach(LOOK_ALIKES.map(([, text], index) => ['a.txt', madeUp(text, index + 1)]));
  const mistaken = LOOK_ALIKES.filter(([rule], index) => results[index].findings.some((it) => it.rule_id === rule));
  expect(mistaken).toEqual([]);
});
