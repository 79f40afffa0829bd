"""``python -m codegain``."""

from codegain.cli import main

if __name__ == "__main__":
    main()
