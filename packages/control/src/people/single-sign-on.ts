import { mintId, type Write } from '@trunkline/provider/internal';
import type { ClientAuth, Configuration } from 'openid-client';
import { loadOpenIdClient } from '../base/optional-peers.ts';
import type { OidcOptions } from '../contracts/index.ts';
import { type Directory, loginKey, newUser, type StoredUser, subjectKey } from './directory.ts';
import { FIRST_USERNAME } from './first-administrator.ts';

/** What a cookie keeps between the redirect to the issuer and the callback. */
export interface Pending {
  state: string;
  nonce: string;
  verifier: string;
}

type Claims = Record<string, unknown> & { iss: string; sub: string };
export type SsoRefusal = 'domain' | 'inactive' | 'taken';

const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])$/;
const TIMEOUT_SECONDS = 10;

const DEFAULT_SCOPES = ['email', 'profile'];

/** Each says that an address is verified. Entra sends only the second: https://learn.microsoft.com/entra/identity-platform/optional-claims-reference */
const VERIFIED_CLAIMS = ['email_verified', 'xms_edov'];

/** Some issuers write such a claim as text. */
const VERDICTS = new Map<unknown, boolean>([
  [true, true],
  ['true', true],
  [false, false],
  ['false', false],
]);

/**
 * Issuers that answer for an address only at their own domains, or with a further claim. Anyone can keep a Google
 * account at an address that they once had: https://developers.google.com/identity/gsi/web/guides/verify-google-id-token
 */
const HOSTED_ONLY = new Map([['https://accounts.google.com', { claim: 'hd', ownDomains: ['gmail.com'] }]]);

/**
 * openid-client also escapes `-`, `.` and `_`, and Google does not decode them: https://github.com/panva/oauth4webapi/issues/165
 * An issuer that does decode reads both forms alike.
 */
function basicAuthentication(secret: string): ClientAuth {
  return (_issuer, { client_id }, _body, headers) =>
    headers.set('authorization', `Basic ${btoa([client_id, secret].map(encodeURIComponent).join(':'))}`);
}

function isClientRefused(error: unknown): boolean {
  const { error: code, status } = error as { error?: string; status?: number };
  return code === 'invalid_client' || status === 401;
}

/** The authorization code flow, with PKCE. */
export class SingleSignOn {
  readonly options: OidcOptions;
  /** By whether the secret is posted. */
  readonly #configurations = new Map<boolean, Configuration>();
  /** Whether the secret goes in the body. It is what last worked, since discovery does not say what a client is set to. */
  #postsSecret = false;

  constructor(options: OidcOptions) {
    this.options = options;
  }

  async start(redirectUri: string): Promise<{ url: URL; pending: Pending }> {
    const client = await loadOpenIdClient();
    const pending = {
      state: client.randomState(),
      nonce: client.randomNonce(),
      verifier: client.randomPKCECodeVerifier(),
    };
    const url = client.buildAuthorizationUrl(await this.#discover(), {
      redirect_uri: redirectUri,
      scope: [...new Set(['openid', ...(this.options.scopes ?? DEFAULT_SCOPES)])].join(' '),
      state: pending.state,
      nonce: pending.nonce,
      code_challenge: await client.calculatePKCECodeChallenge(pending.verifier),
      code_challenge_method: 'S256',
    });
    return { url, pending };
  }

  async finish(callback: URL, { state, nonce, verifier }: Pending): Promise<Claims> {
    const client = await loadOpenIdClient();
    const configuration = await this.#discover();
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier, idTokenExpected: true };
    const exchange = async (postsSecret: boolean) => {
      const tokens = await client.authorizationCodeGrant(await this.#discover(postsSecret), callback, checks);
      this.#postsSecret = postsSecret;
      return tokens;
    };
    const first = this.#postsSecret;
    const tokens = await exchange(first).catch((error) =>
      this.options.clientSecret && isClientRefused(error) ? exchange(!first) : Promise.reject(error),
    );
    const claims = tokens.claims() as Claims;
    // An issuer that gives an access token returns the profile from its UserInfo endpoint, not in the ID token:
    // https://openid.net/specs/openid-connect-core-1_0.html#ScopeClaims
    if (claims.email || !configuration.serverMetadata().userinfo_endpoint) return claims;
    return { ...(await client.fetchUserInfo(configuration, tokens.access_token, claims.sub)), ...claims };
  }

  async #discover(postsSecret = false): Promise<Configuration> {
    const client = await loadOpenIdClient();
    const { clientId, clientSecret } = this.options;
    const issuer = new URL(this.options.issuer);
    const withSecret = postsSecret ? client.ClientSecretPost : basicAuthentication;
    const authentication = clientSecret ? withSecret(clientSecret) : client.None();
    const execute = LOOPBACK.test(issuer.hostname) ? [client.allowInsecureRequests] : [];
    const configuration =
      this.#configurations.get(postsSecret) ??
      (await client.discovery(issuer, clientId, undefined, authentication, { execute, timeout: TIMEOUT_SECONDS }));
    this.#configurations.set(postsSecret, configuration);
    return configuration;
  }
}

/** `undefined` when the issuer does not say. */
function isVerified(claims: Claims): boolean | undefined {
  return VERIFIED_CLAIMS.map((claim) => VERDICTS.get(claims[claim])).find((said) => said !== undefined);
}

/** The domain of the address, if the issuer answers for it. */
function provenDomain(claims: Claims, email: string | undefined): string | undefined {
  const domain = email?.slice(email.lastIndexOf('@') + 1);
  if (!domain || !isVerified(claims)) return undefined;
  const hosted = HOSTED_ONLY.get(claims.iss);
  return !hosted || claims[hosted.claim] || hosted.ownDomains.includes(domain) ? domain : undefined;
}

function textOf(claim: unknown, maxLength: number): string | undefined {
  return typeof claim === 'string' && claim.trim() && claim.length <= maxLength ? claim.trim() : undefined;
}

/** Finds or creates the user with this issuer and subject. A matching e-mail address never links accounts. */
export function userForClaims(
  directory: Directory,
  claims: Claims,
  { domains, defaultRoles = [{ role: 'viewer' }] }: OidcOptions,
  alongside: (created: StoredUser) => Write[],
): Promise<StoredUser | SsoRefusal> {
  return directory.change<StoredUser | SsoRefusal>(async () => {
    const known = await directory.userAt(subjectKey(claims.iss, claims.sub));
    if (known) return { result: known.user.state === 'inactive' ? 'inactive' : known };

    const given = textOf(claims.email, 254)?.toLowerCase();
    const email = given?.includes('@') && isVerified(claims) !== false ? given : undefined;
    if (domains && !domains.includes(provenDomain(claims, email) ?? '')) return { result: 'domain' };
    if (email && (await directory.userAt(loginKey(email)))) return { result: 'taken' };

    const wanted = (textOf(claims.preferred_username, 254) ?? email ?? '').split('@')[0] as string;
    const stem = wanted.replace(/[^\w.-]/g, '').slice(0, 48) || 'user';
    const isFree = stem.toLowerCase() !== FIRST_USERNAME && !(await directory.userAt(loginKey(stem)));
    const picture = textOf(claims.picture, 2048);
    const after = newUser(
      {
        username: isFree ? stem : `${stem}-${mintId('').slice(0, 6).toLowerCase()}`,
        email,
        name: textOf(claims.name, 256),
        picture: picture?.startsWith('https://') ? picture : undefined,
        state: 'active',
        roles: defaultRoles,
        issuer: claims.iss,
      },
      { subject: claims.sub },
    );
    return { after, writes: alongside(after), result: after };
  });
}
