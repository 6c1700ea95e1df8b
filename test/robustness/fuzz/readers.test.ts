// One process for them all, since loading the packages takes longer than their inputs do.
import './readers/admin.ts';
import './readers/ai-sdk.ts';
import './readers/batches.ts';
import './readers/cli.ts';
import './readers/clouds.ts';
import './readers/console.ts';
import './readers/doctor.ts';
import './readers/embeddings.ts';
import './readers/mcp.ts';
import './readers/media.ts';
import './readers/search.ts';
import './readers/sign-in.ts';
import './readers/stores.ts';
import './readers/stripe.ts';
import './readers/text.ts';
