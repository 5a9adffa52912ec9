"""From a consultation to a comparison: eligibility, verdict, reasons and what-ifs."""
