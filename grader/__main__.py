"""`python -m grader` is `grade`, for machines where scripts are not on the path."""

from grader.cli.main import main

if __name__ == "__main__":
    main()
