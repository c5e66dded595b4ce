from rostverk.cli.main import main

main(prog_name="rostverk")
