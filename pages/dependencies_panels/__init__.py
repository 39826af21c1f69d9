"""The panels of the Dependencies page. Home and Overview borrow one each."""
