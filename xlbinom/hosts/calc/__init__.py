"""The LibreOffice Calc extension: its files, the process that answers it, and its installation."""
