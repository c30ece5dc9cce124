"""The report's sections, one module each: functions from a study to tables, figures and sentences.

They calculate nothing, and give nothing where the study lacks their subject. The notebooks put them in order.
"""
