"""The tasks before and after training: moving dots, questionnaires and the check-up."""
