import { choice, number, size, text, toggle } from './flag.js';

export const OCR_FLAGS = {
  ocr: toggle('refused', false, 'Read the text in pictures, videos and scanned pages'),
  ocrEngine: choice(
    'refused',
    ['tesseract', 'openai', 'google'],
    'What reads pictures; all but tesseract send them to a service',
  ),
  ocrUrl: text('refused', 'URL', "The service's address, such as that of your own OpenAI-compatible server"),
  ocrModel: text('refused', 'NAME', 'The vision model, for --ocr-engine openai'),
  ocrFps: number('effort', 1, 'Frames to read per second of video', { range: [0.01, 60] }),
  ocrDistance: number('effort', 2, 'How many edits a token read by OCR may be from its format', { range: [0, 5] }),
  maxOcrSize: size('limit', 256 * 2 ** 20, 'The largest picture or video to read'),
  maxOcrPixels: number('limit', 40_000_000, 'The most pixels in a picture or a frame', { range: [1, 250_000_000] }),
  ocrTimeout: number('limit', 600, 'Seconds that reading one picture or video may take', { range: [0.01, 1_000_000] }),
};
