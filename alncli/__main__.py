import sys

from alncli.cli import main

sys.exit(main())
