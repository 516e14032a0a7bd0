<?xml version="1.0"?>
<!DOCTYPE orchard [
  <!ELEMENT orchard (tree+, note?)>
  <!ELEMENT note (#PCDATA | em)*>
  <!ATTLIST tree kind (apple | pear) "apple" planted CDATA #IMPLIED>
  <!ENTITY owner "Hill &amp; Dale">
  <!ENTITY motto "<em>Grown by &owner;</em>">
]>
<?stylesheet href="leaves.css"?>
<orchard keeper='&owner;'>
  <!-- The south slope -->
  <tree kind="pear" planted="1987"/>
  <tree><größe>4&#xBD; m</größe></tree>
  <note>&motto;<![CDATA[ Pick if sugar > acid & dry. ]]></note>
</orchard>
