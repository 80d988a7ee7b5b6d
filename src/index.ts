export { signatureOf } from './allow/signature.js';
export { loadConfig } from './config/load.js';
export type { LoadConfigRequest } from './config/request.js';
export type { Chunk, PreviousVersion } from './core/chunk.js';
export type { ByteSource, Content } from './core/content.js';
export { ConfigError, GitError, ScanError, TartufoError, UsageError } from './core/errors.js';
export type {
  Confidence,
  DocumentPlace,
  Excerpt,
  Finding,
  MaskedFinding,
  Neighbour,
  Span,
  Verification,
  WeighedEvidence,
} from './core/finding.js';
export type { ChunkOrigin, CommitInfo, LayerInfo, Origin, PostType, Provenance } from './core/origin.js';
export type { AllowReason, Ledger, Progress, Skip, SkipReason, Summary } from './core/summary.js';
export { shannonEntropy } from './detect/shannon.js';
export { maskFinding, maskFindings } from './library/mask.js';
export { type ReportRequest, scanAndReport, type TextWriter } from './library/scan-and-report.js';
export type { ScannerEvents } from './pipeline/finding-source.js';
export { ScannerBase } from './pipeline/scanner-base.js';
export type { ExclusionEntry, PathPatternEntry, RulePatternEntry, SignatureEntry } from './settings/entries.js';
export type { SettingKey } from './settings/flags/index.js';
export type { Options } from './settings/options.js';
export { FolderScanner } from './sources/folder/folder-scanner.js';
export { GitRepoScanner } from './sources/history/git-repo-scanner.js';
export { ImageScanner } from './sources/image/image-scanner.js';
export { GitPreCommitScanner } from './sources/staged/git-pre-commit-scanner.js';
