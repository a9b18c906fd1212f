"""The workbook with which users qualify xlbinom on their own computer."""
