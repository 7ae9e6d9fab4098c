from mincut_connector.cli import main

main()
