// Amazon S3 and the servers that speak its API: ListObjectsV2 and GetObject, signed with Signature Version 4.

import aws4 from 'aws4';
import { DomUtils, parseDocument } from 'htmlparser2';
import { UsageError } from '../../core/errors.js';
import type { HttpClient } from '../../support/http/client.js';
import { pagedItems } from '../../support/http/paging.js';
import type { HttpResponse } from '../../support/http/request.js';
import { checkedUrl, HttpError, readBody } from '../../support/http/request.js';
import { statusWithMessage } from '../../support/http/server-message.js';
import type { ServiceContext } from '../services/service.js';
import { LoginError, secondsOf } from '../services/service.js';
import { serviceClient } from '../services/service-api.js';
import type { AwsSettings } from './aws-settings.js';
import { awsSettings } from './aws-settings.js';
import type { BucketClient, BucketObject } from './bucket-client.js';
import { encodedKey, encodedPart } from './bucket-client.js';

type Element = ReturnType<typeof DomUtils.getElementsByTagName>[number];

const BAD_LOGIN = [
  'InvalidAccessKeyId',
  'SignatureDoesNotMatch',
  'ExpiredToken',
  'InvalidToken',
  'TokenRefreshRequired',
];
const MAX_LISTING_BYTES = 2 ** 26;
const REGION = /^[a-z\d-]{1,32}$/;

export async function connectS3(bucket: string, context: ServiceContext): Promise<BucketClient> {
  return new S3(bucket, await awsSettings(context.options), context);
}

class S3 implements BucketClient {
  readonly name: string;
  private readonly client: HttpClient;
  private region: string;

  constructor(
    private readonly bucket: string,
    private readonly settings: AwsSettings,
    private readonly context: ServiceContext,
  ) {
    if (!REGION.test(settings.region))
      throw new UsageError('The AWS region is no name such as eu-west-1. Check AWS_REGION');
    this.region = settings.region;
    this.name = settings.endpoint ? this.root : `s3://${bucket}`;
    this.client = serviceClient(context);
  }

  /** A name with a dot would not match Amazon's certificate as a host, and other servers take a bucket in the path. */
  private get root(): string {
    const { bucket, region, settings } = this;
    const host = `s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`;
    if (!settings.endpoint)
      return /^[a-z\d-]+$/.test(bucket) ? `https://${bucket}.${host}` : `https://${host}/${bucket}`;
    const { origin, pathname } = checkedUrl(settings.endpoint);
    return `${origin}${pathname.replace(/\/$/, '')}/${bucket}`;
  }

  list(prefix: string): AsyncIterable<BucketObject> {
    return pagedItems<BucketObject, string>(this.name, async (token) => {
      const query = {
        'list-type': '2',
        'encoding-type': 'url',
        'fetch-owner': 'true',
        prefix,
        ...(token && { 'continuation-token': token }),
      };
      const search = Object.entries(query)
        .map(([name, value]) => `${name}=${encodedPart(value)}`)
        .join('&');
      const xml = (await readBody(await this.get(`/?${search}`, 's3:ListBucket'), MAX_LISTING_BYTES)).toString();
      if (!/<\/ListBucketResult>\s*$/.test(xml))
        throw new HttpError('its listing is cut short, or is none. Try again, or check --base-url');
      const [result] = childrenOf(parseDocument(xml, { xmlMode: true }), 'ListBucketResult');
      const next = textOf(result, 'IsTruncated') === 'true' ? textOf(result, 'NextContinuationToken') : undefined;
      if (next === '') throw new HttpError('its listing says that there is more, but not where');
      const isEncoded = textOf(result, 'EncodingType') === 'url';
      return [childrenOf(result, 'Contents').map((entry) => objectFrom(entry, isEncoded)), next];
    });
  }

  async *download({ key, version }: BucketObject): AsyncIterable<Buffer> {
    if (key === '.' || key === '..') throw new HttpError('no URL can name this key');
    // So that a download which is cut does not go on in a newer version.
    yield* (await this.get(`/${encodedKey(key)}`, 's3:GetObject', version ? { 'if-match': version } : {})).body;
  }

  linkTo(key: string): string {
    if (this.settings.endpoint) return `${this.root}/${encodedKey(key)}`;
    return `https://s3.console.aws.amazon.com/s3/object/${this.bucket}?prefix=${encodedKey(key)}`;
  }

  private async get(
    path: string,
    permission: string,
    extra: Record<string, string> = {},
    mayMove = true,
  ): Promise<HttpResponse> {
    const {
      region,
      settings: { credentials },
    } = this;
    const url = new URL(this.root + path);
    const request = { host: url.host, path: url.pathname + url.search, service: 's3', region, headers: { ...extra } };
    const headers = credentials ? (aws4.sign(request, credentials).headers as Record<string, string>) : extra;
    const response = await this.client.download(url, { headers, signal: this.context.signal, timeoutMs: 120_000 });
    if (response.status === 200) return response;
    const xml = (await readBody(response)).toString();
    const [error] = childrenOf(parseDocument(xml, { xmlMode: true }), 'Error');
    // Only the region's name is taken from the answer, never an address.
    const home = response.headers['x-amz-bucket-region'] ?? textOf(error, 'Region');
    if (mayMove && home !== region && REGION.test(home)) {
      this.region = home;
      return this.get(path, permission, extra, false);
    }
    const code = textOf(error, 'Code');
    const message = Buffer.from([code, textOf(error, 'Message')].filter(Boolean).join(': '));
    const secrets = [credentials?.accessKeyId, credentials?.sessionToken];
    const refusal = `${url.origin} answered ${statusWithMessage({ status: response.status, headers: {}, body: message }, secrets)}`;
    if (BAD_LOGIN.includes(code)) throw new LoginError(`${refusal}. Check the AWS keys: they may have expired`);
    if (response.status === 412) throw new HttpError('it changed while it was read. Scan again');
    throw new HttpError(code === 'AccessDenied' ? `${refusal}. The keys need ${permission}` : refusal);
  }
}

function objectFrom(entry: Element, isEncoded: boolean): BucketObject {
  const [key, [owner]] = [textOf(entry, 'Key'), childrenOf(entry, 'Owner')];
  return {
    key: isEncoded ? (new URLSearchParams(`key=${key.replaceAll('&', '%26')}`).get('key') ?? key) : key,
    size: Number(textOf(entry, 'Size') || Number.NaN),
    time: secondsOf(textOf(entry, 'LastModified')),
    version: textOf(entry, 'ETag'),
    owner: textOf(owner, 'DisplayName') || undefined,
  };
}

function childrenOf(parent: Pick<Element, 'children'> | undefined, name: string): Element[] {
  return DomUtils.getElementsByTagName(name, parent?.children ?? [], false);
}

function textOf(parent: Element | undefined, name: string): string {
  return DomUtils.textContent(childrenOf(parent, name));
}
