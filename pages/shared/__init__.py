"""What the pages share. Streamlit lists only the scripts directly in pages/, so these are not pages."""
