from okisim.cli import main

raise SystemExit(main())
