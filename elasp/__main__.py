from elasp.cli.main import main

main()
