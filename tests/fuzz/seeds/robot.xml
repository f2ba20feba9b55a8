<robot generator="Robot 7.0"><suite name="Shop">
<suite name="Pay">
<test name="Rounds"><kw name="Fail"><status status="FAIL"/></kw><status status="FAIL">1 != 2</status></test>
<test name="Rejects"><kw name="Pay"><status status="FAIL"/></kw><status status="PASS"/></test>
<status status="FAIL"/>
</suite>
<suite name="Cart">
<kw name="Connect" type="SETUP"><status status="FAIL"/></kw>
<test name="Adds"><status status="FAIL">Parent suite setup failed: no database</status></test>
<status status="FAIL"/>
</suite>
<status status="FAIL"/>
</suite><statistics><suite><stat fail="2">Shop</stat></suite></statistics></robot>
